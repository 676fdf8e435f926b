"""`demo --files`: synthetic workbooks to practise on."""

from pathlib import Path

from benchmark.datasets.synthetic import synthetic_panel
from benchmark.errors import InputError
from benchmark.reporting.spreadsheets import xlsx_bytes
from benchmark.reporting.terminal import Terminal
from benchmark.storage import write_whole

# The names reach every report that is made from them, so it says that the firms are synthetic.
_STUDY = Path("synthetic.xlsx")
_NEXT_YEAR = Path("synthetic-next-year.xlsx")
_ROWS = 1500
_HEADERS = {"firm": "Company", "ebit": "EBIT", "insolvent": "Status"}


def write_demo_files(terminal: Terminal) -> None:
    for path in (_STUDY, _NEXT_YEAR):
        if path.exists():
            raise InputError(f"{path} exists, and is never overwritten. Go to an empty folder.")

    firms = synthetic_panel(_ROWS)
    is_last_year = firms["year"] == firms["year"].max()
    firms["insolvent"] = firms["insolvent"].map({0: "active", 1: "bankrupt"})
    firms.columns = [_HEADERS.get(name, name.replace("_", " ").capitalize()) for name in firms]
    tables = {_STUDY: firms[~is_last_year], _NEXT_YEAR: firms[is_last_year].drop(columns="Status")}
    for path, table in tables.items():
        write_whole(path, xlsx_bytes({"Synthetic firms": table}))
        terminal.place("Wrote", path)
    terminal.place("Next:", f"insolbench init {_STUDY}")
