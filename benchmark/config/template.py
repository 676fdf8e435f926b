"""The commented config that `init` writes."""

import re
import textwrap
from collections.abc import Mapping

from benchmark.config.editing import Content
from benchmark.config.schema import CONFIG_FORMAT
from benchmark.config.yaml_text import inline
from benchmark.errors import listed
from benchmark.guessing.guesses import Guesses
from benchmark.guessing.label_guess import years_before_in_words
from benchmark.mapping.proposal import Proposal
from benchmark.reading.data_options import Data
from benchmark.reading.layouts import describe_layout
from benchmark.statements.headers import header_key, tidy
from benchmark.statements.vocabulary import USUAL_ITEMS

_REMARK_COLUMN = 48
_WIDTH = 100
# Each key, with the comment that stands in a new config for lack of it.
_HINTS = {
    "data.label": r"  # TO DO, for `insolbench run`.*\n(  # .*\n)*?  # label: \{column: COLUMN.*\n",
    "data.firm": r"  # firm: COLUMN .*\n",
    "data.year": r"  # year: COLUMN .*\n",
    "data.horizon": r"  # horizon: 1 +# if a row's status .*\n",
    "data.years_before": r"  # years_before: \[1, 2, 3\] +# one statement .*\n",
    "data.columns": r"(  # columns: +# a column, or .*\n)?    # not found: (.*,\n    # )*.*\n",
    "models": r"# models: \[.*\] +# default: all scores.*\n",
    "save": r"# save: best +# also save .*\n",
}


def config_text(name: str, paths: list[str], guesses: Guesses, given: Data) -> str:
    """`given` has the `data` keys that the user set. They take the place of the guesses."""
    own_keys = given.model_dump(exclude_defaults=True, exclude={"path", "columns", "stand_ins"})
    if len(paths) > 1:
        del own_keys["files"]
    if len(given.years_required) > 1 and given.years_before == given.years_required[0]:
        # That is how a list under `years_before` arrives here.
        own_keys["years_before"] = own_keys.pop("years_required")
        own_keys.pop("name", None)
    lines = [
        "# Written by `insolbench init`. Read each line marked GUESS, then try `insolbench check`.",
        f"format: {CONFIG_FORMAT}",
        f"name: {inline(name)}",
        "data:",
        _path_line(paths),
    ]
    lines += [f"  {key}: {inline(value)}" for key, value in own_keys.items()]
    lines += _file_lines(guesses, given)
    if given.label is None:
        lines += _label_lines(guesses)
    lines += _role_lines(guesses, given)
    lines += _years_ahead_lines(guesses, given)
    lines += _column_lines(guesses.proposal, given.columns)
    lines += _stand_in_lines(guesses.panel.data.stand_ins)
    if guesses.unconfirmed and not given.unconfirmed:
        remark = "unsure guesses: check each one above, then delete its name here"
        lines.append(_line(f"  unconfirmed: {inline(guesses.unconfirmed)}", remark))
    lines += _exclusion_lines(guesses.label.exclude)
    lines += [
        _line(
            "# models: [altman_z_private, bex, xgboost]", "default: scores, portable, four learners"
        ),
        _line(
            "validation: {scheme: kfold, folds: 5, repeats: auto, seed: 0}",
            "or {scheme: out_of_time, test_from: YEAR}",
        ),
        _line("# save: best", "also save the best learner, for `insolbench score --model`"),
    ]
    return "\n".join([*lines, ""])


def _line(text: str, remark: str) -> str:
    return f"{text:<{_REMARK_COLUMN}}  # {tidy(remark)}"


def _comment(text: str, indent: int) -> list[str]:
    margin = " " * indent + "# "
    return textwrap.wrap(tidy(text), _WIDTH, initial_indent=margin, subsequent_indent=margin)


def _path_line(paths: list[str]) -> str:
    if not paths:
        return _line("  # path: FILE", "relative to this file")
    if len(paths) > 1:
        return _line(f"  files: {inline(paths)}", "relative to this file")
    return _line(f"  path: {inline(paths[0])}", "relative to this file")


def _file_lines(guesses: Guesses, given: Data) -> list[str]:
    """What kind of file it is, and which of its rows count."""
    lines = []
    if sheets := guesses.stacking.sheets:
        remark = "GUESS: they have the same headers. Their names become the column `sheet`"
        lines.append(_line(f"  sheets: {inline(sheets)}", remark))
    if from_name := guesses.stacking.from_name:
        remark = "GUESS: the files' names become the column `file`"
        lines.append(_line(f"  from_name: {inline(from_name)}", remark))
    layout = guesses.panel.layout
    if given.layout is None and layout != "rows":
        lines.append(_line(f"  layout: {layout}", f"GUESS: {describe_layout(layout)}"))
    source = guesses.proposal.source
    if given.source is None and source is not None:
        remark = f"GUESS: {source.title}. If not, delete this file and run init with --source NAME"
        lines.append(_line(f"  source: {source.name}", remark))
    if guesses.rows.keep:
        lines.append(_line(f"  keep: {inline(guesses.rows.keep)}", f"GUESS: {guesses.rows.reason}"))
    return lines


def _label_lines(guesses: Guesses) -> list[str]:
    guess = guesses.label
    if guess.label is None:
        return [
            *_comment(f"TO DO, for `insolbench run`: {guess.reason}.", indent=2),
            "  # label: {column: COLUMN, insolvent: [VALUE]}",
        ]
    lines = [_line("  label:", f"GUESS: {guess.reason}")]
    for key, value in guess.label.model_dump(exclude_defaults=True).items():
        lines.append(f"    {key}: {inline(value)}")
    if guess.runners_up:
        lines += _comment(f"It could also be: {listed(guess.runners_up)}.", indent=4)
    return lines


def _role_lines(guesses: Guesses, given: Data) -> list[str]:
    panel = guesses.panel
    lines = []
    if given.firm is None:
        purpose = "keeps a firm's rows on one side of a split"
        lines.append(_role_line("firm", panel.firm_column, purpose))
    # The other layouts find the year themselves.
    if given.year is None and panel.layout == "rows":
        lines.append(_role_line("year", panel.year_column, "the statement's year"))
    if given.pair is None and panel.data.pair:
        lines.append(_role_line("pair", panel.data.pair, "matched firms stay in one fold"))
    return lines


def _years_ahead_lines(guesses: Guesses, given: Data) -> list[str]:
    if years := guesses.label.years_before:
        value = years if len(years) > 1 else years[0]
        remark = f"GUESS: {years_before_in_words(years)}"
        return [_line(f"  years_before: {inline(value)}", remark)]
    if given.horizon is not None or given.years_before or not guesses.panel.year_column:
        return []
    lines = [_line("  # horizon: 1", "if a row's status is that year's own: predict next year's")]
    label = guesses.label.label
    if label and (label.last_year_only or label.failed_on):
        remark = "one statement a firm: 1, 2 and 3 years before failure"
        lines.append(_line("  # years_before: [1, 2, 3]", remark))
    return lines


def _role_line(role: str, header: str | None, purpose: str) -> str:
    if header is None:
        return _line(f"  # {role}: COLUMN", purpose)
    return _line(f"  {role}: {inline(header)}", f"GUESS: {purpose}")


def _column_lines(proposal: Proposal, own: Mapping[str, str | None]) -> list[str]:
    key = "  columns:" if proposal.columns or own else "  # columns:"
    lines = [_line(key, "a column, or arithmetic with `backticks` around names")]
    lines += [f"    {name}: {inline(text)}" for name, text in own.items()]
    for name, entry in proposal.entries.items():
        lines.append(_line(f"    {name}: {inline(entry.text)}", _remark(name, proposal)))
    for sentence in dict.fromkeys(proposal.refusals.values()):
        lines += _comment(sentence, indent=4)
    for name in proposal.blocked:
        lines.append(_line(f"    {name}: null", "GUESS: the column of this name is something else"))
    absent = [item for item in USUAL_ITEMS if item not in proposal.columns and item not in own]
    if absent:
        lines += _comment(f"not found: {', '.join(absent)}", indent=4)
    return lines


def _remark(name: str, proposal: Proposal) -> str:
    entry = proposal.entries[name]
    if entry.reasons:
        remark = f"GUESS: {'; '.join(entry.reasons)}"
    elif header_key(entry.text) == header_key(name):
        remark = "matches"
    else:
        remark = "GUESS"
    if not entry.sure:
        remark += ", unsure"
    rivals = proposal.rivals.get(name, [])
    if not entry.sure and not rivals:
        others = [each.header for each in proposal.candidates.get(name, [])]
        rivals = [header for header in others if header not in entry.columns][:1]
    for header in rivals:
        remark += f"; or {header!r}?"
    return remark


def _stand_in_lines(stand_ins: Mapping[str, str]) -> list[str]:
    if not stand_ins:
        return []
    lines = [_line("  stand_ins:", "only near the item; every output says so")]
    return lines + [f"    {name}: {inline(note)}" for name, note in stand_ins.items()]


def _exclusion_lines(exclude: Mapping[str, str]) -> list[str]:
    if not exclude:
        return []
    lines = ["features:"]
    lines.append(_line(f"  exclude: {inline(list(exclude))}", "GUESS: kept from the learners"))
    for header, reason in exclude.items():
        lines += _comment(f"{header}: {reason}", indent=2)
    return lines


# The comments in which `init` says what a config lacks. They go once they are no longer true.


def without_outdated_hints(text: str, old: Content, new: Content) -> str:
    """The text without the hint for each key that `new` sets or changes."""
    for key, hint in _HINTS.items():
        value = _value_at(new, key)
        if value is not None and value != _value_at(old, key):
            text = re.sub(f"^{hint}", "", text, flags=re.MULTILINE)
    return text


def _value_at(content: Content, dotted_key: str) -> object:
    value: object = content
    for key in dotted_key.split("."):
        if not isinstance(value, dict):
            return None
        value = value.get(key)
    return value
