title: the 18 items of the American bankruptcy data
confirmed: The definitions come with the data set (Lombardo et al. 2022).
spellings: ["X{}"]
least_marks: 16
marks: status_label, company_name
names:
  current_assets: "1"
  cost_of_sales: "2"
  depreciation: "3"
  ebitda: "4"
  inventory: "5"
  net_income: "6"
  receivables: "7"
  market_equity: "8"
  sales: "9"
  total_assets: "10"
  long_term_debt: "11"
  ebit: "12"
  gross_profit: "13"
  current_liabilities: "14"
  retained_earnings: "15"
  total_revenue: "16"
  total_liabilities: "17"
# Other data sets number their columns in the same way, and a later copy has them in another order.
identities:
  - [ebitda - depreciation, ebit]
  - [sales - cost_of_sales, gross_profit]
