# Matched by title, because the AOP numbers changed in 2014 and 2020.
title: APR (Serbia), or a form like it
confirmed: The titles come from one program for each form, and the open data's from two.
marks: Poslovna imovina, Ukupna aktiva = poslovna imovina, Obrtna imovina, Stalna imovina,
  Poslovni dobitak, Poslovni gubitak, Neto dobitak, Neto gubitak, Gubitak iznad visine kapitala,
  Neraspoređeni dobitak, GodinaFi, NazivStatus
names:
  receivables: Potraživanja po osnovu prodaje
  interest_expense: Rashodi kamata, Rashodi kamata (prema trećim licima)
  accumulated_loss: Gubitak
  sales_of_goods: Prihodi od prodaje robe
  sales_of_products: Prihodi od prodaje proizvoda i usluga, Prihodi od prodaje učinaka,
    Prihodi od prodaje proizvoda
  sales_of_services: Prihodi od pruženih usluga
sums:
  sales: sales_of_goods, sales_of_products, sales_of_services
formulas:
  total_liabilities: total_assets - equity
roles:
  firm: Matični broj, MB, PIB
  year: GodinaFi
