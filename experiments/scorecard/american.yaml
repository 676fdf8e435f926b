name: scorecard
data: {dataset: american}
models:
  - altman_z
  - scorecard
  - scorecard: {inputs: altman_z}
  - logit
  - xgboost
  - xgboost: {monotone: true, name: xgboost_monotone}
validation: {scheme: out_of_time, test_from: 2015}
