format: 1
name: synthetic
data: {path: synthetic.csv, label: insolvent, firm: firm, year: year, columns: {total_assets: Aktiva}}
features: {include: [sector, return_on_assets, liabilities_to_assets, total_assets], relative_to: sector}
models:
  - zmijewski
  - logit: {separate_by: total_assets}
  - random_forest: {trees: 2, max_depth: 2}
  - random_forest: {name: classic, engine: sklearn, trees: 2, max_depth: 2}
  - xgboost: {rounds: 3, max_depth: 2}
  - mlp: {width: 4, epochs: 2, embedding: 2, heads: 2}
  - ensemble: {calibration: isotonic}
  - zmijewski: {refit: probit}
validation: {folds: 2, inner_folds: 2}
tracking: {enabled: false}
sweep: {trials: 2}
save: ensemble
