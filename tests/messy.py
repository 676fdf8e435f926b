"""The synthetic panel as a Croatian registry export would have it."""

from datetime import date

import openpyxl

HEADERS = {
    "firm": "OIB",
    "year": "Godina",
    "sector": "Djelatnost",
    "total_assets": "UKUPNA AKTIVA ",
    "current_assets": "Kratkotrajna\nimovina",
    "inventory": "Zalihe",
    "receivables": "Potraživanja",
    "cash": "Novac",
    "equity": "Kapital i rezerve",
    "retained_earnings": "Zadržana dobit",
    "total_liabilities": "Ukupne obveze",
    "current_liabilities": "Kratkorocne obveze",
    "sales": "Prihodi od prodaje (EUR)",
    "operating_revenue": "Poslovni prihodi",
    "total_revenue": "Ukupni prihodi",
    "operating_expenses": "Poslovni rashodi",
    "depreciation": "Amortizacija",
    "interest_expense": "Kamate",
    "pretax_profit": "Dobit prije poreza",
    "net_income": "Neto dobit",
    "insolvent": "Status",
}


def croatian(value):
    text = f"{abs(value):,.2f}".translate(str.maketrans(",.", ".,"))
    return f"({text})" if value < 0 else text


def write_messy_workbook(panel, path):
    panel = panel[[name for name in HEADERS if name in panel]]
    book = openpyxl.Workbook()
    book.active.append(["Sintetički podaci"])
    sheet = book.create_sheet("Podaci")
    for row in (
        ["Financijski izvještaji (sintetički)"],
        [],
        [None, *(HEADERS[name] for name in panel)],
    ):
        sheet.append(row)
    for number, row in enumerate(panel.to_dict("records")):
        row |= {
            name: croatian(v) for name, v in row.items() if isinstance(v, float) and number % 3 == 0
        }
        row |= {"firm": "00" + row["firm"][3:], "year": date(row["year"], 12, 31)}
        row |= (
            {"insolvent": "Stečaj" if row["insolvent"] else "aktivan"} if "insolvent" in row else {}
        )
        sheet.append([None, *row.values()])
    sheet.append([None, "UKUPNO", None, None, *panel.select_dtypes(float).sum()])
    book.save(path)
