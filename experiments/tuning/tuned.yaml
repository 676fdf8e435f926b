name: default-against-tuned
data:
  - {name: American, dataset: american, validation: {scheme: out_of_time, test_from: 2015}}
  - {name: Polish, dataset: polish, horizon: 1}
models:
  - all_learners
  - ensemble: {of: [logit, random_forest, xgboost, mlp]}
  - logit: {name: logit_tuned, tune: 15}
  - random_forest: {name: random_forest_tuned, tune: 20}
  - xgboost: {name: xgboost_tuned, tune: 30}
  - mlp: {name: mlp_tuned, tune: 15}
  - ensemble: {name: ensemble_tuned, of: [logit_tuned, random_forest_tuned, xgboost_tuned, mlp_tuned]}
