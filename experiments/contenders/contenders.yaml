name: contenders
data:
  - {name: American, dataset: american, validation: {scheme: out_of_time, test_from: 2015}}
  - name: Polish
    dataset: polish
    horizon: 1
    # The columns that carry the recording artefact: see ../polish_artefact.
    features: {exclude: [Attr27, Attr21, Attr24, Attr6, Attr9, Attr39]}
  - &slovak
    name: Slovak agriculture
    path: $INSOLBENCH_DATA/slovak/*_agriculture_*.csv
    from_name: "{status}_{sector}_{year}_*"
    label: {column: status, insolvent: [bankrupt]}
    columns:
      return_on_assets: V43 / 100
      cash_ratio: V46
      quick_ratio: V47
      current_ratio: V48
      liabilities_to_assets: V53
  - {<<: *slovak, name: Slovak construction, path: $INSOLBENCH_DATA/slovak/*_construction_*.csv}
  - {<<: *slovak, name: Slovak manufacturing, path: $INSOLBENCH_DATA/slovak/*_manufacture_*.csv}
  - {<<: *slovak, name: Slovak retail, path: $INSOLBENCH_DATA/slovak/*_retail_*.csv}
models: [all_scores, all_learners, lda, svm, lightgbm, catboost, scorecard]
validation: {scheme: kfold, folds: 5, seed: 0}
tracking: {enabled: false}
