name: zmijewski-sets
data:
  - {name: Polish, dataset: polish, horizon: 1}
  - {name: American, dataset: american, validation: {scheme: out_of_time, test_from: 2015}}
  - name: Slovak
    path: $INSOLBENCH_DATA/slovak/*.csv
    from_name: "{status}_{sector}_{year}_*"
    label: {column: status, insolvent: [bankrupt]}
    columns: {return_on_assets: V43 / 100, current_ratio: V48, liabilities_to_assets: V53}
models:
  - zmijewski
  - zmijewski: {coefficients: rounded}
  - zmijewski: {coefficients: milicic_1}
  - zmijewski: {coefficients: milicic_2}
  - zmijewski: {coefficients: milicic_3}
  - zmijewski: {cutoff: learn}
  - zmijewski: {refit: probit}
