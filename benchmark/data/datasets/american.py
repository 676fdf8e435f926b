"""American listed companies, 1999 to 2018, in millions of dollars."""

import numpy as np

from benchmark.data.datasets.dataset import About, Dataset, Download
from benchmark.data.files.formats import read_file
from benchmark.data.settings import Data, Reading
from benchmark.errors import InputError

_NAME = "american_bankruptcy_dataset.csv"
# Pinned: a later version of the file is reported to have reordered columns and lost decimal points.
DOWNLOAD = Download(
    "american",
    f"https://raw.githubusercontent.com/sowide/bankruptcy_dataset/7f56a80b73c2f32582fcc01d28acb6adc665ae40/{_NAME}",
    "1aff805af8d2f4368ffcd876814a4589e09905a9cbac289a7b780ed0f7a2478a",
)
# X1 to X18. Three keep names outside the vocabulary: long-term debt is only part of long-term liabilities,
# and these operating expenses leave out depreciation.
_ITEMS = (
    "current_assets", "cost_of_sales", "depreciation", "ebitda", "inventory", "net_income", "receivables",
    "market_equity", "sales", "total_assets", "long_term_debt", "ebit", "gross_profit", "current_liabilities",
    "retained_earnings", "total_revenue", "total_liabilities", "expenses_before_depreciation",
)  # fmt: skip


def load(data: Data) -> Dataset:
    horizon = 1 if data.horizon is None else data.horizon
    if horizon < 1:
        raise InputError(
            "data.horizon: the American statements end 1 year before the failure, so it must be 1 or more."
        )
    path, notes = DOWNLOAD.fetch([_NAME], DOWNLOAD.sha256)
    table = read_file(path, Reading(decimal="point"))
    table.notes += notes

    def x(number: int) -> np.ndarray:
        return table.numbers(table.headers.require(f"X{number}", path.name))

    for first, second, difference in ((4, 3, 12), (9, 2, 13)):
        if np.isclose(x(first) - x(second), x(difference), rtol=0.001, atol=0.01).mean() < 0.99:
            raise InputError(
                f"{path}: X{first} - X{second} does not equal X{difference}, so its columns are not those of the "
                f"published file. Replace it with {DOWNLOAD.url}."
            )
    settings = {
        "rename": {"fyear": "year"} | {f"X{i + 1}": item for i, item in enumerate(_ITEMS)},
        # The file says `failed` on every year of a firm that ever fails; the event is its last year.
        "label": {"column": "status_label", "insolvent": ["failed"], "last_year_only": True},
        "firm": "company_name",
        "year": "year",
        "horizon": horizon - 1,
        "money": {"usd_per_unit": 1e6},
    }
    credit = "American listed companies' bankruptcy data (Lombardo et al. 2022; CC BY 4.0)"
    return Dataset(table, About(credit, built_in_horizon=1), settings)
