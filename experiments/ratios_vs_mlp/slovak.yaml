name: ratios-vs-mlp
data:
  - &slovak
    name: 1 year before
    path: $INSOLBENCH_DATA/slovak/*.csv
    from_name: "{status}_{sector}_{year}_*"
    label: {column: status, insolvent: [bankrupt]}
    columns: {return_on_assets: V43 / 100, return_on_equity: V44 / 100, net_margin: V45 / 100, cash_ratio: V46,
              quick_ratio: V47, current_ratio: V48, liabilities_to_assets: V53}
  - <<: *slovak
    name: 2 years before
    columns: {return_on_assets: V22 / 100, return_on_equity: V23 / 100, net_margin: V24 / 100, cash_ratio: V25,
              quick_ratio: V26, current_ratio: V27, liabilities_to_assets: V32}
  - <<: *slovak
    name: 3 years before
    columns: {return_on_assets: V1 / 100, return_on_equity: V2 / 100, net_margin: V3 / 100, cash_ratio: V4,
              quick_ratio: V5, current_ratio: V6, liabilities_to_assets: V11}
features:
  include: &ratios [return_on_assets, return_on_equity, net_margin, cash_ratio, quick_ratio, current_ratio,
                    liabilities_to_assets]
describe: {variables: *ratios, trim_ratios: 30}
models:
  # Each ratio alone, with its cut-off learned in the fold.
  - return_on_assets: {formula: {weights: {return_on_assets: 1}, insolvent_when: below}}
  - return_on_equity: {formula: {weights: {return_on_equity: 1}, insolvent_when: below}}
  - net_margin: {formula: {weights: {net_margin: 1}, insolvent_when: below}}
  - cash_ratio: {formula: {weights: {cash_ratio: 1}, insolvent_when: below}}
  - quick_ratio: {formula: {weights: {quick_ratio: 1}, insolvent_when: below}}
  - current_ratio: {formula: {weights: {current_ratio: 1}, insolvent_when: below}}
  - liabilities_to_assets: {formula: {weights: {liabilities_to_assets: 1}, insolvent_when: above}}
  # A classical logit on all seven. A refit uses the formula's ratios and ignores its weights.
  - combined:
      name: combined_logit
      refit: logit
      formula:
        link: logit
        weights: {return_on_assets: 1, return_on_equity: 1, net_margin: 1, cash_ratio: 1, quick_ratio: 1,
                  current_ratio: 1, liabilities_to_assets: 1}
  - logit: {name: logit_on_ranks}
  - mlp
