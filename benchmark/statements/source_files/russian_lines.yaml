title: Russian statements, by line code
confirmed: The codes come from the producers of the RFSD data set.
spellings: ["{}", "line_{}", "стр {}", "строка {}", "p{}"]
least_marks: 4
names:
  total_assets: "1600"
  fixed_assets: "1100"
  intangible_assets: "1110"
  current_assets: "1200"
  inventory: "1210"
  receivables: "1230"
  cash: "1250"
  equity: "1300"
  retained_earnings: "1370"
  long_term_liabilities: "1400"
  current_liabilities: "1500"
  long_term_debt: "1410"
  short_term_debt: "1510"
  liabilities_and_equity: 1700, B_liab
  sales: "2110"
  cost_of_sales: "2120"
  selling_costs: "2210"
  administrative_costs: "2220"
  profit_on_sales: "2200"
  interest_expense: "2330"
  pretax_profit: "2300"
  net_income: "2400"
misleading:
  B_fixed_assets: it is plant and equipment only
# The form prints these in brackets, and filers enter them with either sign.
unsigned: cost_of_sales, selling_costs, administrative_costs, interest_expense
# Lines that a firm does not need are left empty.
formulas:
  total_liabilities: current_liabilities + fill(long_term_liabilities, 0)
  operating_expenses: cost_of_sales + fill(selling_costs, 0) + fill(administrative_costs, 0)
  ebit: pretax_profit + fill(interest_expense, 0)
roles:
  firm: inn, ogrn
  year: year
gives_away: dissolution_date
