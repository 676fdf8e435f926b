title: Orbis or Amadeus
confirmed: >-
  The titles and statuses agree in two independent programs, except Stock, Debtors, Market
  capitalisation and the
  stand-in for retained earnings. No vendor manual was at hand.
least_marks: 2
marks: BvD ID number, BvD ID, Last avail. year, Company name Latin alphabet, Consolidation code,
  Country ISO code, Shareholders funds, Operating revenue (Turnover), Operating P/L [=EBIT],
  P/L for period [=Net income], P/L before tax, Total shareh. funds & liab.
names:
  inventory: "Stock, Current assets: stocks"
  receivables: "Debtors, Current assets: debtors"
  short_term_debt: Loans
  working_capital: Net current assets
  ebit: Operating P/L [=EBIT], Operating profit (loss) [EBIT]
  pretax_profit: P/L before tax, Profit (loss) before tax [PBT]
  net_income: P/L for period [=Net income], Profit (loss) for the period [Net income], P/L after tax
  quick_ratio: Liquidity ratio
  equity_to_assets: Solvency ratio (Asset based)
  return_on_assets: ROA using Net income
  return_on_equity: ROE using Net income
  pretax_profit_to_assets: ROA using P/L before tax
  pretax_return_on_equity: ROE using P/L before tax
  other_funds: Other shareholders funds
  financial_revenue: Financial revenue
misleading:
  Working capital: in Orbis it is stock plus debtors less creditors
  Capital: in Orbis it is the share capital only
formulas:
  total_revenue: operating_revenue + financial_revenue
  operating_expenses: operating_revenue - ebit
stand_ins:
  retained_earnings: {use: other_funds, note: other shareholders' funds for retained earnings}
roles:
  firm: BvD ID number, BvD ID, Company name Latin alphabet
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
  Consolidation code: [U1, U2, C1, C2, LF]
gives_away: Status, Status date, Inactive, Last avail. year
