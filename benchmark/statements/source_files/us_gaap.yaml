title: XBRL, us-gaap tags
confirmed: The totals, equity, revenue, cost and profit agree in two independent programs.
  The rest come from one.
spellings: ["{}", "us-gaap:{}"]
least_marks: 2
marks: adsh, AssetsCurrent, LiabilitiesCurrent, NetIncomeLoss, OperatingIncomeLoss,
  RetainedEarningsAccumulatedDeficit, LiabilitiesAndStockholdersEquity
names:
  total_assets: Assets
  current_assets: AssetsCurrent
  fixed_assets: AssetsNoncurrent
  inventory: InventoryNet
  receivables: AccountsReceivableNetCurrent, ReceivablesNetCurrent
  cash: CashAndCashEquivalentsAtCarryingValue, Cash
  total_liabilities: Liabilities
  current_liabilities: LiabilitiesCurrent
  long_term_liabilities: LiabilitiesNoncurrent
  equity: StockholdersEquityIncludingPortionAttributableToNoncontrollingInterest, StockholdersEquity
  retained_earnings: RetainedEarningsAccumulatedDeficit
  sales: Revenues, RevenueFromContractWithCustomerExcludingAssessedTax, SalesRevenueNet,
    RevenueFromContractWithCustomerIncludingAssessedTax, SalesRevenueGoodsNet
  operating_expenses: CostsAndExpenses
  cost_of_sales: CostOfRevenue, CostOfGoodsAndServicesSold, CostOfGoodsSold
  ebit: OperatingIncomeLoss
  pretax_profit:
    IncomeLossFromContinuingOperationsBeforeIncomeTaxesExtraordinaryItemsNoncontrollingInterest,
    IncomeLossFromContinuingOperationsBeforeIncomeTaxesMinorityInterestAndIncomeLossFromEquityMethodInvestments
  net_income: NetIncomeLoss, ProfitLoss
  interest_expense: InterestExpense
  depreciation: DepreciationDepletionAndAmortization, DepreciationAndAmortization
  liabilities_and_equity: LiabilitiesAndStockholdersEquity
  income_tax: IncomeTaxExpenseBenefit
first_present: true
misleading:
  OperatingExpenses: it leaves out the cost of sales
formulas:
  total_liabilities: liabilities_and_equity - equity
roles:
  firm: cik
  year: fy, period, ddate
keep:
  fp: [FY]
