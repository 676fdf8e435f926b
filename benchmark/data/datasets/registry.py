"""The ready data sets by name."""

from collections.abc import Callable

from benchmark.data.datasets import american, polish, synthetic, taiwan
from benchmark.data.datasets.dataset import About, Dataset
from benchmark.data.settings import Data
from benchmark.data.table import Table
from benchmark.errors import InputError, nearest

DATASETS: dict[str, Callable[[Data], Dataset]] = {
    "polish": polish.load,
    "american": american.load,
    "taiwan": taiwan.load,
    "synthetic": synthetic.load,
}


def load_dataset(data: Data) -> tuple[Table, Data, About]:
    """The table, and the user's settings on top of the data set's own."""
    if data.dataset not in DATASETS:
        raise InputError(
            f"data.dataset: there is no data set {data.dataset!r}. {nearest(data.dataset, DATASETS)}"
        )
    dataset = DATASETS[data.dataset](data)
    given = data.model_dump(exclude_defaults=True, exclude={"horizon"})
    merged = {"layout": "rows"} | dataset.settings | given
    for key in ("columns", "money", "rename"):
        merged[key] = dataset.settings.get(key, {}) | given.get(key, {})
    kept = {
        name: text
        for name, text in dataset.settings.get("stand_ins", {}).items()
        if name not in data.columns
    }
    merged["stand_ins"] = kept | data.stand_ins
    return dataset.table, Data.parse(merged, "data"), dataset.about
