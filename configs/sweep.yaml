# insolbench sweep configs/sweep.yaml
# Tunes the four learners on a synthetic panel, tests them on its last two years, and saves the winner.
name: synthetic
data:
  dataset: synthetic
models:
  - altman_z_private
  - zmijewski
  - logit
  - random_forest
  - xgboost
  - mlp
validation: {scheme: out_of_time, test_from: 2022}
sweep:
  trials: 15
  objective: roc_auc
