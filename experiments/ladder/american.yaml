name: ladder
data: {dataset: american}
models:
  - altman_z: {ladder: [ranks, lda, logit, xgboost]}
  - zmijewski
  - xgboost
  - mlp
  # A model of its own for each third of the training firms by total assets.
  - altman_z: {refit: logit, separate_by: total_assets, name: logit_by_size}
  - xgboost: {separate_by: total_assets, name: xgboost_by_size}
validation: {scheme: out_of_time, test_from: 2015}
report: {by: [size]}
