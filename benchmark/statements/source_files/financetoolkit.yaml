title: FinanceToolkit
confirmed: The names come from the producer's own code.
marks: Cost and Expenses, Total Shareholder Equity, Weighted Average Shares,
  Weighted Average Shares Diluted, Tax Assets, Other Total Shareholder Equity,
  Income Before Tax Ratio, Total Other Income, Net Income Ratio, Total Non Current Liabilities,
  Income Before Tax
names:
  total_assets: Total Assets
  current_assets: Total Current Assets
  inventory: Inventory
  receivables: Accounts Receivable, Net Receivables
  cash: Cash and Cash Equivalents
  total_liabilities: Total Liabilities
  current_liabilities: Total Current Liabilities
  equity: Total Equity, Total Shareholder Equity
  sales: Revenue
  operating_expenses: Cost and Expenses
  ebit: EBIT, Operating Income
first_present: true
misleading:
  Operating Expenses: it leaves out the cost of sales
