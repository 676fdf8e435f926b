name: backtest
data: {dataset: american, where: year <= 2010}
models: [logit, xgboost]
save: xgboost
