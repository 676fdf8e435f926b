name: polish-artefact
data: {dataset: polish, horizon: 1}
models:
  - kralicek_df
  - altman_z_general
  - logit
  - xgboost
  - mlp
  # Profitability, leverage and liquidity, as the published scores use them.
  - logit: {name: logit_classical, inputs: &classical [Attr1, Attr2, Attr3, Attr4, Attr7, Attr8, Attr40, Attr46]}
  - xgboost: {name: xgboost_classical, inputs: *classical}
  - mlp: {name: mlp_classical, inputs: *classical}
