# Matched by title, because the AOP numbers have moved at least three times.
title: FINA (Croatia)
confirmed: The titles agree in two independent programs. No official form was at hand.
marks: OIB, Kratkotrajna imovina, Dugotrajna imovina, Ukupno aktiva, Kapital i rezerve,
  Ukupno pasiva, Novac u banci i blagajni, Dobit ili gubitak razdoblja,
  Dobit ili gubitak prije oporezivanja, Zadržana dobit ili preneseni gubitak,
  Odgođeno plaćanje troškova i prihod budućega razdoblja
names:
  total_assets: Ukupno aktiva
  sales_in_group: Prihodi od prodaje s poduzetnicima unutar grupe
  sales_outside_group: Prihodi od prodaje (izvan grupe), Prihodi od prodaje izvan grupe
  interest_in_group: Rashodi s osnove kamata i slični rashodi s poduzetnicima unutar grupe,
    Kamate tečajne razlike i drugi rashodi s povezanim poduzetnicima
  interest_outside_group: Rashodi s osnove kamata i slični rashodi,
    Kamate tečajne razlike i drugi rashodi iz odnosa s nepovezanim poduzetnicima i drugim osobama
sums:
  sales: sales_outside_group, sales_in_group
  interest_expense: interest_outside_group, interest_in_group
# Provisions and accruals are neither equity nor "obveze" on this form, yet they are owed.
formulas:
  total_liabilities: total_assets - equity
roles:
  firm: OIB, MB, MBS
