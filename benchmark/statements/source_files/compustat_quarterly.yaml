title: Compustat, quarterly
confirmed: The annual names with a q added; not checked one by one.
marks: fqtr, datafqtr, datacqtr, indfmt, datafmt, popsrc, consol, curcdq, costat, tic
names:
  total_assets: atq
  current_assets: actq
  intangible_assets: intanq
  inventory: invtq
  receivables: rectq
  cash: cheq
  total_liabilities: ltq
  current_liabilities: lctq
  short_term_debt: dlcq
  long_term_debt: dlttq
  equity: teqq, seqq, ceqq
  retained_earnings: req
  market_equity: mkvaltq
  working_capital: wcapq
  shares: cshoq
  share_price: prccq
  sales_in_quarter: saleq, revtq
  ebit_in_quarter: oiadpq
  pretax_profit_in_quarter: piq
  net_income_in_quarter: niq, ibq
  interest_in_quarter: xintq
  depreciation_in_quarter: dpq
first_present: true
formulas:
  market_equity: shares * share_price
# The published scores expect a whole year's flows.
stand_ins:
  sales: {use: 4 * sales_in_quarter, note: four times a quarter's flows for the year's}
  ebit: {use: 4 * ebit_in_quarter, note: four times a quarter's flows for the year's}
  pretax_profit: {use: 4 * pretax_profit_in_quarter, note: four times a quarter's flows for the
  year's}
  net_income: {use: 4 * net_income_in_quarter, note: four times a quarter's flows for the year's}
  interest_expense: {use: 4 * interest_in_quarter, note: four times a quarter's flows for the
  year's}
  depreciation: {use: 4 * depreciation_in_quarter, note: four times a quarter's flows for the
  year's}
roles:
  firm: gvkey, cik, cusip, tic, conm
  year: fyearq, datadate
outcome:
  columns: dlrsn
  insolvent: ["02", "03"]
  solvent: ["01", "04", "05", "06", "07", "09", "10"]
  empty_is_solvent: true
  dates: dldte
keep:
  indfmt: [INDL]
  datafmt: [STD]
  popsrc: [D]
  consol: [C]
gives_away: dlrsn, dldte, costat
