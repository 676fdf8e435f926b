"""The commented config that `init` writes."""

from benchmark.config.schema import CONFIG_FORMAT
from benchmark.config.yaml_text import inline
from benchmark.data.guessing import Guesses
from benchmark.data.panel import Panel
from benchmark.errors import listed
from benchmark.statements.headers import tidy
from benchmark.statements.vocabulary import ITEMS


def _line(text: str, remark: str = "") -> str:
    return f"{text:<48}  # {tidy(remark)}" if remark else text


def config_text(
    name: str, path: str | None, panel: Panel, guesses: Guesses, given: dict[str, object]
) -> str:
    """`given` holds the `data` keys that the user set on the command line; they take the place of guesses."""
    lines = [
        "# Written by `insolbench init`. Read each line marked GUESS, then try `insolbench check` on this file.",
        f"format: {CONFIG_FORMAT}",
        f"name: {inline(name)}",
        "data:",
        _line(f"  path: {inline(path)}" if path else "  # path: FILE", "relative to this file"),
        *(f"  {key}: {inline(value)}" for key, value in given.items()),
    ]
    if panel.layout != "rows" and "layout" not in given:
        meaning = (
            "a column for each item and year; _1 is one year before the outcome"
            if panel.layout == "wide"
            else "items down the side"
        )
        lines.append(_line(f"  layout: {panel.layout}", f"GUESS: {meaning}"))
    if "label" not in given:
        lines += _label_lines(guesses)
    roles = {
        "firm": (panel.firm_column, "keeps a firm's rows on one side of a split"),
        "year": (panel.year_column, "the statement's year"),
    }
    for role, (header, purpose) in roles.items():
        if role not in given and (role == "firm" or panel.layout == "rows"):
            lines.append(
                _line(f"  {role}: {inline(header)}", f"GUESS: {purpose}")
                if header
                else _line(f"  # {role}: COLUMN", purpose)
            )
    if panel.year_column and "horizon" not in given:
        lines.append(
            _line("  # horizon: 1", "if a row's status is that year's own: predict next year's")
        )
    if "columns" not in given:
        lines.append(
            _line(
                "  columns:" if guesses.columns else "  # columns:",
                "a column, or arithmetic with `backticks` around names",
            )
        )
        lines += [
            _line(f"    {item}: {inline(text)}", guesses.remarks[item])
            for item, text in guesses.columns.items()
        ]
        absent = [item for item in ITEMS if item not in guesses.columns]
        lines += [
            f"    # not found: {listed(absent[start : start + 5])}"
            for start in range(0, len(absent), 5)
        ]
    if guesses.exclude:
        lines += [
            "features:",
            _line(
                f"  exclude: {inline(guesses.exclude)}", "GUESS: these would give away the outcome"
            ),
        ]
    lines += [
        _line(
            "# models: [altman_z_private, bex, xgboost]",
            "default: every score the data supports, and four learners",
        ),
        _line(
            "validation: {scheme: kfold, folds: 5, seed: 0}",
            "or {scheme: out_of_time, test_from: YEAR}",
        ),
        _line("# save: best", "also save the best learner, for `insolbench score --model`"),
    ]
    return "\n".join([*lines, ""])


def _label_lines(guesses: Guesses) -> list[str]:
    if guesses.label is None:
        return [
            _line(
                "  # label: {column: COLUMN, insolvent: [VALUE]}",
                "TO DO: no column looked like the outcome",
            )
        ]
    *rules, last = (f"    {key}: {inline(value)}" for key, value in guesses.label.items())
    lines = ["  label:", *rules, _line(last, f"GUESS: {guesses.label_remark}")]
    if guesses.stamped:
        lines.append(
            _line(
                "    last_year_only: true", "GUESS: failed firms are marked so in all their years"
            )
        )
    return lines
