"""What a ready data set provides."""

from dataclasses import dataclass

from benchmark.data.options import Data
from benchmark.data.table import Table


@dataclass(frozen=True)
class About:
    """Where a data set comes from, and what its users must know. For a user's own file, empty."""

    credit: str = ""
    # To be said wherever a figure from this data is quoted.
    caveat: str = ""
    # The same in a few words, for the corner of each figure.
    stamp: str = ""
    synthetic: bool = False
    # Why no published formula applies, if none does.
    no_scores: str = ""
    # Years between a statement and its outcome that the label already holds.
    built_in_horizon: int = 0


@dataclass
class Dataset:
    """A data set that has been read."""

    table: Table
    about: About
    # The `data` keys that the data set fills in, unless the user sets them.
    settings: Data
