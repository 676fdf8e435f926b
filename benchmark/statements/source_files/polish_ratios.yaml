title: the 64 ratios of the Polish bankruptcy data
confirmed: The definitions come with the data set (Zięba, Tomczak and Tomczak 2016).
spellings: ["Attr{}", "X{}", "A{}", "Attribute{}", "V{}"]
least_marks: 20
names:
  return_on_assets: "1"
  liabilities_to_assets: "2"
  working_capital_to_assets: "3"
  current_ratio: "4"
  retained_earnings_to_assets: "6"
  ebit_to_assets: "7"
  equity_to_liabilities: "8"
  sales_to_assets: "9"
  equity_to_assets: "10"
  pretax_profit_to_current_liabilities: "12"
  assets_to_liabilities: "17"
  pretax_profit_to_assets: "18"
  net_margin: "23"
  cash_flow_to_liabilities: "26"
  revenue_to_assets: "36"
  receivable_days: "44"
  quick_ratio: "46"
  current_assets_to_liabilities: "50"
  current_liabilities_to_assets: "51"
  pretax_cash_flow_to_liabilities: "16"
  inventory_days: "20"
  pretax_margin: "19"
  days_of_cost_of_products: "32"
  expenses_to_current_liabilities: "33"
  profit_on_sales_to_assets: "35"
  constant_capital_to_assets: "38"
  profit_on_sales_margin: "39"
  near_cash_ratio: "40"
  operating_margin: "42"
# Other data sets number their columns in the same way, and some copies are rescaled.
identities:
  - [liabilities_to_assets * assets_to_liabilities, "1"]
stand_ins:
  ebitda_to_liabilities:
    use: pretax_cash_flow_to_liabilities
    note: pre-tax profit for EBIT in (EBIT + depreciation) / liabilities
  ebit_to_revenue: {use: ebit_to_assets / revenue_to_assets, note: total sales for total revenue}
  inventory_to_revenue: {use: inventory_days / 365, note: sales for total revenue in the inventory
  ratio}
  operating_revenue_to_assets: {use: revenue_to_assets, note: total sales for operating revenue}
  cash_ratio: {use: near_cash_ratio, note: current assets less inventory and receivables for cash}
  pretax_profit_to_obligations: {use: pretax_profit_to_assets / liabilities_to_assets, note: 0 for
  provisions}
  long_term_capital_to_assets:
    use: constant_capital_to_assets
    note: constant capital for equity plus long-term liabilities
  current_liability_days:
    use: days_of_cost_of_products
    note: cost of products sold for cost of sales
  revenue_to_expenses:
    use: 1 / (1 - operating_margin)
    note: sales over sales less operating profit for revenue over expenses
caution: >-
  Failed and sound firms in the Polish data were recorded under different conventions, so the
  learners' gain on it is
  largely a recording artefact.
