"""`init`: a first config for the user's own file."""

import contextlib
import os
from pathlib import Path

import pandas as pd

from benchmark.audit.label_checks.constant_label import label_is_stamped
from benchmark.config.loading import Overrides, load_configs
from benchmark.config.template import config_text
from benchmark.data.firms import select_firms
from benchmark.data.guessing import guess_config
from benchmark.data.layouts import looks_numbered
from benchmark.data.panel import load_panel
from benchmark.data.settings import Label
from benchmark.errors import InputError, counted
from benchmark.reporting.terminal import Terminal
from benchmark.storage import write_whole


def init(
    data: str | os.PathLike[str] | pd.DataFrame,
    *,
    out: str | os.PathLike[str] | None = None,
    overrides: Overrides = None,
    quiet: bool = False,
) -> Path:
    """Write a commented config for a file or a DataFrame, and return its path. It never overwrites a file.

    Parameters
    ----------
    data : path or DataFrame
        The firms. For a DataFrame the config has no `path`; pass the DataFrame to `run` again.
    out : path, optional
        By default the data file's name with `.yaml`, in the working folder.
    overrides : dict or list of str, optional
        `data` keys that the file needs, as in `{"data.sheet": 2}`. They are written into the config.
    quiet : bool
        Print nothing.
    """
    frame, file = (data, None) if isinstance(data, pd.DataFrame) else (None, Path(data))
    name = file.stem.removesuffix(".csv").replace("*", "") or "study" if file else "study"
    target = Path(out or f"{name}.yaml")
    if target.exists():
        raise InputError(
            f"{target} exists already, and is left as it is. Name another file with --out."
        )
    settings = load_configs({"data": {"path": file} if file else {}}, overrides)[0].data
    panel = load_panel(settings, frame, guess_roles=True)
    if settings.layout is None and panel.year_column is None and looks_numbered(panel.table):
        panel = load_panel(settings.model_copy(update={"layout": "wide"}), frame, guess_roles=True)
    guesses = guess_config(panel)
    if guesses.label:
        # A guess that does not yet work, such as a label without its insolvent values, is for the user to finish.
        with contextlib.suppress(InputError):
            panel.data.label = panel.data.label or Label.parse(guesses.label)
            guesses.stamped = panel.year is not None and label_is_stamped(select_firms(panel))
    given = load_configs({}, overrides)[0].data.model_dump(exclude_defaults=True, exclude={"path"})
    write_whole(
        target, config_text(name, _relative(file, target) if file else None, panel, guesses, given)
    )

    terminal, table = Terminal(quiet), panel.table
    terminal.introduce(
        table.files[0],
        f"{counted(len(table), 'row')}, {len(guesses.columns)} items or ratios found",
        table.notes,
    )
    terminal.say(*(f"Warning: {problem}" for problem in table.problems.values()))
    label = (
        f"{guesses.label['column']} ({guesses.label_remark})"
        if guesses.label
        else "not found; set data.label"
    )
    terminal.points([] if "label" in given else [f"Label: {label}."])
    terminal.place("\nWrote", f"{target}. Read the lines marked GUESS, then:")
    for command in ("check", "run"):
        terminal.place(f"  insolbench {command}", f'"{target}"')
    return target


def _relative(file: Path, config: Path) -> str:
    try:
        return Path(os.path.relpath(file.resolve(), config.resolve().parent)).as_posix()
    except ValueError:  # on another Windows drive
        return file.resolve().as_posix()
