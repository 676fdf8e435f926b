title: Compustat
confirmed: The names agree in two independent programs. The deletion codes come from one.
marks: indfmt, datafmt, popsrc, consol, curcd, costat, tic, dltt, dlc, oancf, capx, ppent
names:
  total_assets: at
  current_assets: act
  intangible_assets: intan
  inventory: invt
  receivables: rect, rectr
  cash: che, ch
  total_liabilities: lt
  current_liabilities: lct
  short_term_debt: dlc
  long_term_debt: dltt
  equity: teq, seq, ceq
  retained_earnings: re
  market_equity: mkvalt
  working_capital: wcap
  sales: sale
  total_revenue: revt
  cost_of_sales: cogs
  ebitda: ebitda, oibdp
  ebit: ebit, oiadp
  pretax_profit: pi
  net_income: ni, ib
  interest_expense: xint
  depreciation: dp
  liabilities_and_equity: lse
  income_tax: txt
  shares: csho
  share_price: prcc_f, prcc_c, price
  costs_before_depreciation: xopr
first_present: true
formulas:
  market_equity: shares * share_price
  operating_expenses: costs_before_depreciation + depreciation
roles:
  firm: gvkey, cik, cusip, tic, conm
  year: fyear, datadate
outcome:
  columns: dlrsn, Research Co Reason for Deletion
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
