"""The style that all figures share."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from benchmark.arrays import Floats, Ints

# Okabe and Ito's colours. Lines and markers differ too, so nothing rests on colour alone.
BLUE, ORANGE, GREEN, PINK, SKY, AMBER, GREY = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#E69F00",
    "#8a8a8a",
)
LINES = list(
    zip(
        (BLUE, ORANGE, GREEN, PINK, SKY, AMBER),
        ("-", "--", "-.", ":", (0, (5, 1)), (0, (3, 1, 1, 1))),
        "osD^vP",
        strict=True,
    )
)
_STYLE: Any = {
    "font.size": 9,
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "svg.fonttype": "none",
    "svg.hashsalt": "insolbench",
    # A name with dollar signs in it is text, not mathematics.
    "text.parse_math": False,
}


@contextmanager
def house_style() -> Iterator[None]:
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        yield


def canvas(
    width: float, height: float, stamp: str, left: float = 0.62, bottom: float = 0.52
) -> Any:
    """Axes with margins in inches.

    Fixed margins halve the time of matplotlib's automatic layout.
    """
    figure = Figure((width, height))
    figure.text(0.99, 0.01, stamp, ha="right", va="bottom", color=GREY, size=7)
    bottom += 0.1 * bool(stamp)
    return figure.add_axes(
        (left / width, bottom / height, 1 - (left + 0.15) / width, 1 - (bottom + 0.32) / height)
    )


def rows_canvas(names: list[str], stamp: str, bottom: float = 0.52) -> Any:
    """Axes with a labelled row for each name, the first on top."""
    names = [short(name) for name in names]
    axes = canvas(
        5.4,
        0.45 + bottom + 0.23 * max(len(names), 2),
        stamp,
        0.3 + 0.068 * max(map(len, names)),
        bottom,
    )
    axes.set_yticks(range(len(names)), names)
    axes.set_ylim(len(names) - 0.4, -0.6)
    axes.tick_params(axis="y", length=0)
    axes.grid(axis="x", color="#e4e4e4")
    axes.set_axisbelow(True)
    return axes


def short(name: str, most: int = 36) -> str:
    name = "".join(character if character.isprintable() else " " for character in name)
    return name if len(name) <= most else f"{name[: most - 13]}…{name[-12:]}"


def image(axes: Any, kind: str = "svg") -> bytes:
    buffer = io.BytesIO()
    options = (
        {"metadata": {"Date": None}} if kind == "svg" else {"pil_kwargs": {"compress_level": 3}}
    )
    axes.figure.savefig(buffer, format=kind, dpi=110, **options)
    return buffer.getvalue()


def thinned(*curves: Floats) -> Ints:
    """Enough points to draw these coordinates, each running within 0 and 1, however many rows there
    are.
    """
    travelled = np.append(0, np.cumsum(sum(np.abs(np.diff(curve)) for curve in curves)))
    return np.unique(
        np.append(
            np.searchsorted(travelled, np.linspace(0, travelled[-1], 250)[:-1]), len(travelled) - 1
        )
    )
