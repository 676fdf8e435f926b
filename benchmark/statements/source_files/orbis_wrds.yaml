title: Orbis or Amadeus, from WRDS
confirmed: The codes come from one program.
marks: repbas, capi, curr, solr, conscode, cred, loan, ltdb, empl
names:
  total_assets: toas
  current_assets: cuas
  fixed_assets: fias
  intangible_assets: ifas
  inventory: stok
  receivables: debt
  cash: cash
  current_liabilities: culi
  long_term_liabilities: ncli
  short_term_debt: loan
  long_term_debt: ltdb
  provisions: prov
  equity: shfd
  working_capital: ncas
  sales: turn
  operating_revenue: opre
  cost_of_sales: cost
  ebitda: ebta
  ebit: oppl, ebit
  pretax_profit: plbt
  net_income: pl
  interest_expense: inte
  depreciation: depr
  current_ratio: curr
  equity_to_assets: solr
  liabilities_and_equity: tshf
  other_funds: osfd
  financial_revenue: fire
misleading:
  wkca: it is stock plus debtors less creditors
formulas:
  total_revenue: operating_revenue + financial_revenue
  operating_expenses: operating_revenue - ebit
stand_ins:
  retained_earnings: {use: other_funds, note: other shareholders' funds for retained earnings}
roles:
  firm: bvdid, idnr
  year: closdate_year, closdate
outcome:
  columns: Status, historic_status_str, lstatus
  insolvent:
    - Bankruptcy
    - Dissolved (bankruptcy)
    - Active (insolvency proceedings)
    - Active (default of payment)
    - Active (rescue plan)
  solvent: [Active]
  doubtful: [In liquidation, Dissolved (liquidation), Active (reorganization)]
keep:
  conscode: [U1, U2, C1, C2, LF]
  repbas: [Unconsolidated data, Consolidated data]
gives_away: Status, historic_status_str, lstatus, statusdate
