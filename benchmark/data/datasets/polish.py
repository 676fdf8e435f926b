"""Polish companies: 64 ratios, one to five years before the outcome."""

from typing import NamedTuple

from benchmark.data.datasets.dataset import About, Dataset
from benchmark.data.datasets.download import Download
from benchmark.data.files.reading import Reading
from benchmark.data.settings import Data, Label
from benchmark.errors import InputError


class _StandIn(NamedTuple):
    """Arithmetic that comes near a ratio which the data lacks, and what stands in for what."""

    arithmetic: str
    note: str


DOWNLOAD = Download(
    folder="polish",
    url="https://archive.ics.uci.edu/static/public/365/polish+companies+bankruptcy+data.zip",
    sha256="17377929aa0b204bbf957e56462cf827c19fe4e2ce89f27dfbc77f9ea2bb16c9",
)
# For each horizon, the file and its checksum.
# The names run against the horizon: 5year.arff is the last year before the outcome.
FILES = {
    1: ("5year.arff", "cb3f6f250ac46bd8d18e9a222f489fe8ee3e396fcec18959f5a0ef8e8169b2fc"),
    2: ("4year.arff", "ae11434f0823d6208142ac5a4e83b4f3d7bcf4e827b330a798fdd6590bd9f5cb"),
    3: ("3year.arff", "662617d2f90bfd17223595e50a0ac7007f9ee7915cfb519dee0422b31dd13ebc"),
    4: ("2year.arff", "ec67460055735857b84a73d961193e2b7313147c1b93d900f08400e4071bdb7c"),
    5: ("1year.arff", "978ce71a4809e964dda43d46a368c27a1a36df1e0b6345f215473ec9c3b12add"),
}
_COLUMNS = {
    "return_on_assets": "Attr1",
    "liabilities_to_assets": "Attr2",
    "working_capital_to_assets": "Attr3",
    "current_ratio": "Attr4",
    "retained_earnings_to_assets": "Attr6",
    "ebit_to_assets": "Attr7",
    "equity_to_liabilities": "Attr8",
    "sales_to_assets": "Attr9",
    "equity_to_assets": "Attr10",
    "pretax_profit_to_current_liabilities": "Attr12",
    "assets_to_liabilities": "Attr17",
    "pretax_profit_to_assets": "Attr18",
    "net_margin": "Attr23",
    "cash_flow_to_liabilities": "Attr26",
    "revenue_to_assets": "Attr36",
    "receivable_days": "Attr44",
    "quick_ratio": "Attr46",
    "current_assets_to_liabilities": "Attr50",
    "current_liabilities_to_assets": "Attr51",
}
_STAND_INS = {
    "ebitda_to_liabilities": _StandIn(
        "Attr16",
        "pre-tax profit for EBIT in (EBIT + depreciation) / liabilities",
    ),
    "ebit_to_revenue": _StandIn("Attr7 / Attr36", "total sales for total revenue"),
    "inventory_to_revenue": _StandIn(
        "Attr20 / 365", "sales for total revenue in the inventory ratio"
    ),
    "operating_revenue_to_assets": _StandIn("Attr36", "total sales for operating revenue"),
    "cash_ratio": _StandIn("Attr40", "current assets less inventory and receivables for cash"),
    "pretax_profit_to_obligations": _StandIn("Attr18 / Attr2", "0 for provisions"),
    "revenue_to_expenses": _StandIn(
        "1 / (1 - Attr42)",
        "sales over sales less operating profit for revenue over expenses",
    ),
}
_CREDIT = (
    "Polish companies bankruptcy data "
    "(Zięba, Tomczak and Tomczak 2016; UCI data set 365; CC BY 4.0)"
)
_CAVEAT = (
    "The learners' gain on the Polish data is largely a recording artefact: failed and sound "
    "firms were recorded under different conventions. Do not take it for better prediction."
)


def load(data: Data) -> Dataset:
    horizon = 1 if data.horizon is None else data.horizon
    if horizon not in FILES:
        raise InputError(
            f"data.horizon: the Polish data has 1 to 5 years before the outcome, not {horizon}."
        )
    name, sha256 = FILES[horizon]
    table = DOWNLOAD.fetch([name], sha256).read(Reading())
    about = About(
        credit=_CREDIT,
        caveat=_CAVEAT,
        stamp="Polish data: learners gain from a recording artefact",
        built_in_horizon=horizon,
    )
    return Dataset(table, about, _settings())


def _settings() -> Data:
    columns: dict[str, str | None] = dict(_COLUMNS)
    notes = {}
    for ratio, stand_in in _STAND_INS.items():
        columns[ratio] = stand_in.arithmetic
        notes[ratio] = stand_in.note
    return Data(label=Label(column="class"), columns=columns, stand_ins=notes)
