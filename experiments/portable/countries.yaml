# The three data sets that `portable` is fitted to, each one year before the outcome.
name: portable
data:
  - {name: American, dataset: american}
  - {name: Polish, dataset: polish, horizon: 1}
  - name: Slovak
    path: $INSOLBENCH_DATA/slovak/*.csv
    from_name: "{status}_{sector}_{year}_*"
    label: {column: status, insolvent: [bankrupt]}
    columns:
      return_on_assets: V43 / 100
      cash_ratio: V46
      quick_ratio: V47
      current_ratio: V48
      liabilities_to_assets: V53
models: [all_scores]
