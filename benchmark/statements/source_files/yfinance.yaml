title: yfinance
confirmed: The names come from the producer's own code.
least_marks: 2
marks: NormalizedEBITDA, TaxRateForCalcs, OrdinarySharesNumber, InvestedCapital, TangibleBookValue,
  ReconciledCostOfRevenue, TotalStockholderEquity, TotalLiab
names:
  total_assets: TotalAssets
  current_assets: CurrentAssets, TotalCurrentAssets
  fixed_assets: TotalNonCurrentAssets
  intangible_assets: GoodwillAndOtherIntangibleAssets
  inventory: Inventory
  receivables: AccountsReceivable, Receivables, NetReceivables
  cash: CashAndCashEquivalents, Cash
  total_liabilities: TotalLiabilitiesNetMinorityInterest, TotalLiab
  current_liabilities: CurrentLiabilities, TotalCurrentLiabilities
  long_term_liabilities: TotalNonCurrentLiabilitiesNetMinorityInterest
  equity: TotalEquityGrossMinorityInterest, StockholdersEquity, TotalStockholderEquity
  retained_earnings: RetainedEarnings
  total_revenue: TotalRevenue
  operating_revenue: OperatingRevenue
  operating_expenses: TotalExpenses
  cost_of_sales: CostOfRevenue
  ebitda: EBITDA
  ebit: EBIT, OperatingIncome
  pretax_profit: PretaxIncome, IncomeBeforeTax
  net_income: NetIncome
  interest_expense: InterestExpense, InterestExpenseNonOperating
  depreciation: ReconciledDepreciation, DepreciationAndAmortization
  income_tax: TaxProvision
first_present: true
misleading:
  OperatingExpense: it leaves out the cost of sales
