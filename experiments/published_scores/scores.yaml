name: published-scores
data:
  - {name: Polish, dataset: polish, horizon: 1}
  - {name: American, dataset: american}
  # Statements from around the recessions of 2001 and 2008-09, against all others.
  - {name: US crisis, dataset: american, where: "(abs(year - 2001) <= 1) + (abs(year - 2008) <= 1)"}
  - {name: US calm, dataset: american, where: "(abs(year - 2001) > 1) * (abs(year - 2008) > 1)"}
models: [all_scores]
