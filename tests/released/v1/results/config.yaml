format: 1
name: synthetic
data:
  path: ../synthetic.csv
  label:
    column: insolvent
  firm: firm
  year: year
  columns:
    total_assets: Aktiva
features:
  include:
  - sector
  - return_on_assets
  - liabilities_to_assets
  - total_assets
  exclude: []
  ratios: true
  categorical: []
  previous_year: false
  relative_to: sector
models:
- zmijewski
- logit:
    separate_by: total_assets
- random_forest:
    trees: 2
    max_depth: 2
- random_forest:
    name: classic
    engine: sklearn
    trees: 2
    max_depth: 2
- xgboost:
    rounds: 3
    max_depth: 2
- mlp:
    width: 4
    epochs: 2
    embedding: 2
    heads: 2
- ensemble:
    calibration: isotonic
- zmijewski:
    refit: probit
validation:
  scheme: kfold
  folds: 2
  repeats: 1
  seed: 0
  expanding: false
  inner_folds: 2
  max_training_rows: 200000
cutoff: {}
calibration: sigmoid
report:
  type_2_error: 0.2
tracking:
  enabled: false
  upload_rows: false
save: ensemble
sweep:
  trials: 2
  objective: roc_auc
  prune: true
describe:
  cutoff: 0.5
provenance:
  data_hash: 49e50f4bdeb7044c8e5254380a9d4cf503a8748ea264bbeaa49ff41f52b97153
  versions:
    insolbench: 0.1.0
    numpy: 2.4.6
    scipy: 1.17.1
    pandas: 3.1.2
    scikit-learn: 1.9.1
    xgboost: 3.2.0
    torch: 2.13.0+cpu
    optuna: 5.1.0
    mlflow: 3.18.2
    matplotlib: 3.11.2
