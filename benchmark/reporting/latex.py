"""Readable tables as LaTeX, in which text stays text."""

from collections.abc import Iterable

import pandas as pd

_ESCAPES = str.maketrans(
    {
        "&": r"\&",
        "%": r"\%",
        "$": r"\$",
        "#": r"\#",
        "_": r"\_",
        "{": r"\{",
        "}": r"\}",
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "χ": r"$\chi$",
        "²": r"\textsuperscript{2}",
        "′": "$'$",
        "″": "$''$",
        "\n": " ",
        "[": "{[}",
        "]": "{]}",
        "*": "{*}",
    }
)
# A column with a longer text than this is set as a paragraph.
_LONGEST_UNWRAPPED = 60


def latex(shown: pd.DataFrame, remark: str = "") -> str:
    """A booktabs tabular of a readable table. The remark goes into a comment above it."""
    on_one_line = " ".join(remark.split())
    lines = [
        r"\begin{tabular}{" + _alignment(shown) + "}",
        r"\toprule",
        _row(shown.columns),
        r"\midrule",
    ]
    for cells in shown.itertuples(index=False):
        lines.append(_row(cells))
    lines += [r"\bottomrule", r"\end{tabular}", ""]
    tabular = "\n".join(lines)

    packages = r"\usepackage{booktabs}"
    if not tabular.isascii():
        # Without it, LaTeX stops at a letter such as the ą of Mączyńska.
        packages += r" and \usepackage[T1]{fontenc}"
    comment = f"% Needs {packages}. {on_one_line}".rstrip()
    return f"{comment}\n{tabular}"


def _alignment(shown: pd.DataFrame) -> str:
    alignment = ""
    for position, is_numeric in enumerate(shown.attrs["numeric"]):
        longest = shown.iloc[:, position].str.len().max()
        if is_numeric:
            alignment += "r"
        elif longest > _LONGEST_UNWRAPPED:
            alignment += "p{8cm}"
        else:
            alignment += "l"
    return alignment


def _row(cells: Iterable[object]) -> str:
    escaped = [str(cell).translate(_ESCAPES) for cell in cells]
    return " & ".join(escaped) + r" \\"
