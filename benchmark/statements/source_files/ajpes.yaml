title: AJPES (Slovenia)
confirmed: The titles come from one program.
marks: Dolgoročna sredstva, Kratkoročna sredstva, Obveznosti do virov sredstev,
  Kratkoročne obveznosti, Čisti prihodki od prodaje, Kosmati donos od poslovanja, Poslovni odhodki,
  Matična številka
names:
  total_assets: Sredstva
# Provisions and accruals stand outside the liabilities on this form, yet they are owed.
formulas:
  total_liabilities: total_assets - equity
roles:
  firm: Matična številka, Davčna številka
