# These also serve as the two parts of a ratio's header in any file, as in WC/TA.
title: textbook abbreviations
confirmed: They are the usual ones in papers on the published scores.
least_marks: 2
names:
  total_assets: TA
  current_assets: CA, TCA
  fixed_assets: NCA, FA
  inventory: INV
  total_liabilities: TL, BVL, BVTL
  current_liabilities: CL, TCL
  long_term_liabilities: LTL, NCL
  equity: BVE, TE, EQ, E
  retained_earnings: RE
  market_equity: MVE, MV, ME, MCAP
  working_capital: WC, NWC
  sales: S, NS, SAL
  total_revenue: REV, TR
  net_income: NI, NP, EAT, PAT
  depreciation: DEP
  debt: TD, BVD, BVTD
  cash_flow: CF
  current_ratio: CR
  quick_ratio: QR
  liabilities_to_assets: DAR, DR
  sales_to_assets: TATO
  net_margin: NPM
