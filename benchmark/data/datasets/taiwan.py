"""Taiwanese companies: 95 rescaled ratios."""

from benchmark.data.datasets.dataset import About, Dataset, Download
from benchmark.data.files.formats import read_file
from benchmark.data.settings import Data, Reading
from benchmark.errors import InputError

DOWNLOAD = Download(
    "taiwan",
    "https://archive.ics.uci.edu/static/public/572/taiwanese+bankruptcy+prediction.zip",
    "c346f5ad2618cb198e7ed8306cf2f31fe3bb2ec60acdbbe1736788d50f269aac",
)


def load(data: Data) -> Dataset:
    if data.horizon is not None:
        raise InputError("data.horizon: the Taiwanese data has one horizon only. Remove the key.")
    path, notes = DOWNLOAD.fetch(["data.csv", "data.csv.gz"])
    table = read_file(path, Reading(decimal="point"))
    table.notes += notes
    about = About(
        "Taiwanese bankruptcy prediction data (Liang, Lu, Tsai and Shih 2016; UCI data set 572; CC BY 4.0)",
        no_scores="the publisher rescaled the ratios, so no published formula applies",
    )
    return Dataset(table, about, {"label": "Bankrupt?"})
