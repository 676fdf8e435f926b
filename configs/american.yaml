# American listed firms: trained on 1999-2014, tested on 2015-2018.
name: american
data:
  dataset: american
models:
  - all_scores
  - altman_z: {ladder: true}
  - all_learners
validation: {scheme: out_of_time, test_from: 2015}
