"""A messy workbook of synthetic firms, with headers that no vocabulary knows."""

import openpyxl

from tests.messy import croatian

SCRIPT = "<script>document.title='ran'</script>"
IMAGE = '"><img src=x onerror=alert(1)>'


def odd_columns(panel):
    """Each header with its values. Some need a sign, a unit or a difference."""
    columns = {
        "OIB": "00" + panel["firm"].str[3:],
        "Godina": panel["year"],
        "UKUPNA AKTIVA": panel["total_assets"],
        "Kratkotrajna imovina": panel["current_assets"],
        "Kratkorocne obveze": panel["current_liabilities"],
        "Ukupne obveze": panel["total_liabilities"],
        SCRIPT: panel["retained_earnings"],
        "Poz. 7 (mil)": panel["sales"] / 1000,
        "Poz. 12": panel["operating_revenue"],
        "Poz. 13": panel["operating_expenses"],
        "Poz. 20": -panel["net_income"],
    }
    if "insolvent" in panel:
        columns["Oznaka"] = panel["insolvent"].map({1: "K7", 0: IMAGE})
    return columns


def write_odd_workbook(panel, path):
    columns = odd_columns(panel)
    book = openpyxl.Workbook()
    book.active.append(["Synthetic data"])
    sheet = book.create_sheet("Podaci")
    for row in (["Financijski izvještaji (sintetički)"], [], [None, *columns]):
        sheet.append(row)
    for number, row in enumerate(zip(*columns.values(), strict=True)):
        cells = list(row)
        if number % 3 == 0:
            cells[2] = croatian(cells[2])
        sheet.append([None, *cells])
    book.save(path)
