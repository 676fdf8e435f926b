"""What the user sees in the terminal. Users' text is never read as markup."""

import re
import textwrap
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import pandas as pd
from rich import box
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Table
from rich.text import Text

from benchmark.analysis.confusion import ERROR_TYPES
from benchmark.errors import listed
from benchmark.reporting.tables import readable
from benchmark.results.enums import Family, Severity

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def _text(text: object, style: str = "") -> Text:
    return Text(_CONTROL.sub("", str(text)), style)


@dataclass
class Terminal:
    quiet: bool = False
    console: Console = field(init=False)

    def __post_init__(self) -> None:
        self.console = Console(quiet=self.quiet, highlight=False, markup=False, emoji=False)

    def say(self, *lines: str, style: str = "") -> None:
        for line in lines:
            self.console.print(
                _text(line, "yellow" if line.startswith(("Caution", "Warning")) else style)
            )

    def heading(self, title: str) -> None:
        self.say("", title, style="bold")

    def introduce(self, title: str, summary: str, notes: list[str]) -> None:
        self.heading(f"{title}: {summary}")
        self.points(notes)

    def points(self, lines: Iterable[str]) -> None:
        for line in lines:
            wrapped = textwrap.fill(
                line,
                self.console.width,
                initial_indent="  ",
                subsequent_indent="    ",
                break_on_hyphens=False,
            )
            self.say(wrapped)

    def place(self, what: str, where: object) -> None:
        """A path or a command, unbroken so that it can be copied."""
        self.console.print(_text(f"{what} {where}"), soft_wrap=True)

    def table(self, table: pd.DataFrame, columns: list[str] | None = None) -> None:
        shown = readable(table, columns)
        grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
        for position, (header, numeric) in enumerate(
            zip(shown.columns, shown.attrs["numeric"], strict=True)
        ):
            width = int(shown.iloc[:, position].str.len().max()) if numeric and len(shown) else None
            # Figures are never cut or wrapped; names fold.
            width = width and max(width, *map(len, header.split()))
            grid.add_column(
                _text(header),
                justify="right" if numeric else "left",
                overflow="fold",
                min_width=width,
                width=width and max(width, min(len(header), 7)),
            )
        for row in shown.itertuples(index=False):
            grid.add_row(*map(_text, row))
        self.console.print(grid)

    @property
    def shows_progress(self) -> bool:
        return not self.quiet and (self.console.is_terminal or self.console.is_jupyter)

    @contextmanager
    def progress(self, activity: str) -> Iterator[Callable[[int, int, str], None]]:
        columns = TextColumn(activity), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
        last = TextColumn("{task.description}", markup=False)
        hidden = not self.shows_progress
        with Progress(*columns, last, console=self.console, transient=True, disable=hidden) as bar:
            task = bar.add_task("", total=None)
            yield lambda done, total, title: bar.update(
                task, completed=done, total=total, description=title[:24]
            )

    def leaderboard(self, board: pd.DataFrame) -> None:
        board = board.assign(
            model=board["model"]
            + board["stand_ins"].fillna("").map(lambda text: " ~" if text else ""),
            **{
                "95% interval": [
                    f"{a:.3f}-{b:.3f}"
                    for a, b in zip(board["roc_auc_low"], board["roc_auc_high"], strict=True)
                ]
            },
        ).drop(columns=[column for column in board if column.endswith(("_low", "_high"))])
        columns = [
            "model",
            "n_scored",
            "roc_auc",
            "95% interval",
            "type_1_error",
            "type_2_error",
            "accuracy",
        ]
        self.say("")
        self.table(board[board["ranked"]], columns)
        if not board.loc[board["ranked"], "roc_auc"].round(3).is_monotonic_decreasing:
            self.say(
                f"The order is by AUC on the {board['n_common'].max():,.0f} rows "
                "that these models share.",
                style="dim",
            )
        if not board["ranked"].all():
            self.say("", "Listed apart, since they score under 90% of the rows:")
            self.table(board[~board["ranked"]], columns)
        learned = (board["family"] == Family.SCORE) & board["cutoff_rule"].str.startswith("learned")
        if learned.any():
            self.say(
                f"With no stated cut-off, one was learned for {listed(board['model'][learned])}.",
                style="dim",
            )
        baseline = board.loc[board["n_scored"].idxmax(), "accuracy_all_solvent"]
        self.say(
            "",
            f"Calling every firm solvent has accuracy {baseline:.3f}. {ERROR_TYPES}",
            style="dim",
        )

    def grouped(self, title: str, reasons: dict[str, str]) -> None:
        """Models with the same reason share a line."""
        names: dict[str, list[str]] = {}
        for name, reason in reasons.items():
            names.setdefault(reason, []).append(name)
        if names:
            self.heading(title)
            self.points(f"{', '.join(models)}: {reason}" for reason, models in names.items())

    def audit(self, audit: pd.DataFrame, warnings_only: bool) -> None:
        warnings = audit[audit["severity"] == Severity.WARNING]
        self.heading(f"Audit: {len(warnings)} of {len(audit)} checks warn")
        shown = warnings if warnings_only else audit
        prefixes = ["" if warnings_only else f"{severity} " for severity in shown["severity"]]
        self.points(
            f"{p}{c}: {m}"
            for p, c, m in zip(prefixes, shown["check"], shown["message"], strict=True)
        )
