title: XBRL, IFRS tags
confirmed: The tags come from one program.
spellings: ["{}", "ifrs-full:{}"]
least_marks: 2
marks: ProfitLossBeforeTax
names:
  total_assets: Assets
  current_assets: CurrentAssets
  fixed_assets: NoncurrentAssets
  inventory: Inventories
  receivables: TradeAndOtherCurrentReceivables
  cash: CashAndCashEquivalents
  total_liabilities: Liabilities
  current_liabilities: CurrentLiabilities
  long_term_liabilities: NoncurrentLiabilities
  provisions: NoncurrentProvisions
  equity: Equity, EquityAttributableToOwnersOfParent
  retained_earnings: RetainedEarnings
  sales: Revenue, RevenueFromContractsWithCustomers
  cost_of_sales: CostOfSales
  ebit: ProfitLossFromOperatingActivities
  pretax_profit: ProfitLossBeforeTax
  net_income: ProfitLoss, ProfitLossAttributableToOwnersOfParent
  interest_expense: InterestExpense
  depreciation: DepreciationAndAmortisationExpense
  finance_costs: FinanceCosts
  liabilities_and_equity: EquityAndLiabilities
  income_tax: IncomeTaxExpenseContinuingOperations
first_present: true
formulas:
  total_liabilities: liabilities_and_equity - equity
roles:
  firm: cik, lei
  year: fy, period, ddate
keep:
  fp: [FY]
