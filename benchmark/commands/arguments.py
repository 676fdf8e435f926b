"""Arguments that several commands take in the same way."""

import os
from pathlib import Path

import pandas as pd


def frame_or_file(
    data: str | os.PathLike[str] | pd.DataFrame,
) -> tuple[pd.DataFrame | None, Path | None]:
    """The DataFrame and the file that `data` may be. One of them is None."""
    if isinstance(data, pd.DataFrame):
        return data, None
    return None, Path(data)
