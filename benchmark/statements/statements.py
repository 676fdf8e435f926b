"""Items and ratios of a table of firms, each taken from a column, an identity or a named stand-in."""

import contextlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from benchmark.arrays import Floats, Ints, Mask
from benchmark.errors import InputError, nearest
from benchmark.statements.arithmetic import Expression, parse
from benchmark.statements.headers import Headers
from benchmark.statements.vocabulary import IDENTITIES, ITEMS, MONEY, RATIOS, STAND_INS, VOCABULARY

PREVIOUS_YEAR = "last year's statement (data.firm and data.year)"


@dataclass(frozen=True)
class Source:
    """How one quantity is had: straight from a column, or by an expression over parts."""

    name: str
    column: str | None = None
    expression: Expression | None = None
    parts: tuple["Source", ...] = ()
    stand_in: str | None = None
    given: bool = False

    def walk(self) -> Iterator["Source"]:
        yield self
        for part in self.parts:
            yield from part.walk()

    @property
    def stand_ins(self) -> list[str]:
        return list(dict.fromkeys(source.stand_in for source in self.walk() if source.stand_in))

    @property
    def columns(self) -> list[str]:
        return list(dict.fromkeys(source.column for source in self.walk() if source.column))


class Statements:
    """Evaluates items, ratios and arithmetic over them, for every row of a table."""

    def __init__(
        self,
        headers: Iterable[str],
        numbers: Callable[[str], Floats],
        n_rows: int,
        mapping: Mapping[str, str] | None = None,
        stand_ins: Mapping[str, str] | None = None,
        previous_row: Ints | None = None,
        declared: Mapping[str, Any] | None = None,
    ) -> None:
        self.headers = Headers(headers)
        self.n_rows = n_rows
        self.previous_row = previous_row
        self._numbers = numbers
        self._mapping = dict(mapping or {})
        self._stand_ins = dict(stand_ins or {})
        self._declared = dict(declared or {})
        self._sources: dict[tuple[str, frozenset[str]], Source | None] = {}
        self._values: dict[Source, Floats] = {}

    def check_mapping(self, drop_faults: bool = False) -> "Statements":
        """Refuse, or else drop, each entry of the mapping that the table cannot give."""
        for name, text in list(self._mapping.items()):
            try:
                self._check_entry(name, text)
            except InputError:
                if not drop_faults:
                    raise
                del self._mapping[name]
                self._sources.clear()
        return self

    def source(self, text: str, constants: Iterable[str] = ()) -> Source | None:
        """How an item, a ratio, a column or arithmetic over them is had; None if the table cannot give it."""
        if text in VOCABULARY or self.headers.find(text):
            return self._find(text, frozenset())
        return self._compose(text, text, frozenset(), constants=constants)

    def values(self, text: str, constants: Mapping[str, float] | None = None) -> Floats:
        source = self.source(text, constants or ())
        if source is None:
            raise InputError(f"{text} needs {', '.join(self.missing(text, constants or ()))}.")
        return self._evaluate(source, constants or {})

    def missing(self, text: str, constants: Iterable[str] = ()) -> list[str]:
        """What the table would need in order to give `text`."""
        if self.source(text, constants):
            return []
        if text in RATIOS:
            return self.missing(RATIOS[text].definition)
        expression = parse(text)
        if expression.names == (text,):
            return [text]
        names = [
            name
            for name in expression.names
            if name not in constants and not self._find(name, frozenset())
        ]
        lacking = [
            item for name in names for item in (self.missing(name) if name in RATIOS else [name])
        ]
        if expression.needs_previous and self.previous_row is None:
            lacking.append(PREVIOUS_YEAR)
        return list(dict.fromkeys(lacking))

    def require_known(self, text: str, place: str) -> None:
        """Refuse arithmetic over a name that is neither a column nor in the vocabulary."""
        if self.headers.find(text):
            return
        choices = [*self.headers.all, *VOCABULARY]
        try:
            names = parse(text).names
        except InputError as error:
            raise InputError(
                f"{place}: there is no column {text!r}. {nearest(text, choices)} Otherwise: {error}"
            ) from None
        for name in names:
            if name not in VOCABULARY and not self.headers.find(name):
                raise InputError(
                    f"{place}: there is no column, item or ratio {name!r}. {nearest(name, choices)}"
                )

    def gaps(self, text: str, constants: Mapping[str, float] | None = None) -> dict[str, Mask]:
        """Each reason for which `text` is undefined, with the rows it holds for."""
        source = self.source(text, constants or ())
        return self._gaps(source, constants or {}) if source else {}

    def supposing(self, item: str) -> "Statements":
        """These statements as if they had one more item. Only for asking what would then be computable."""
        known = self._declared | {item: np.nan}
        return Statements(
            self.headers.all,
            self._numbers,
            self.n_rows,
            self._mapping,
            self._stand_ins,
            self.previous_row,
            known,
        )

    def previous(self, values: Any) -> Floats:
        """Each row's value in the same firm's year before."""
        assert self.previous_row is not None
        return np.where(
            self.previous_row >= 0, np.broadcast_to(values, self.n_rows)[self.previous_row], np.nan
        )

    def _check_entry(self, name: str, text: str) -> None:
        if name not in VOCABULARY:
            raise InputError(
                f"data.columns: {name!r} is not an item or a ratio. {nearest(name, VOCABULARY)}"
            )
        self.require_known(text, f"data.columns.{name}")
        if not self._find(name, frozenset()):
            raise InputError(
                f"data.columns.{name}: the table cannot give {text!r}. {nearest(text, self.headers.all)}"
            )

    def _find(self, name: str, busy: frozenset[str]) -> Source | None:
        if (name, busy) not in self._sources:
            self._sources[name, busy] = None if name in busy else self._search(name, busy | {name})
        return self._sources[name, busy]

    def _search(self, name: str, busy: frozenset[str]) -> Source | None:
        if name in self._declared:
            return Source(name, given=True)
        text = self._mapping.get(name, name)
        if column := self.headers.find(text):
            return Source(name, column, stand_in=self._stand_ins.get(name), given=True)
        if name in self._mapping:
            # A faulty entry may be met through another before its own turn; check_mapping words the error.
            with contextlib.suppress(InputError):
                return self._compose(name, text, busy, self._stand_ins.get(name), given=True)
            return None
        exact = (
            (RATIOS[name].definition, *RATIOS[name].equivalents)
            if name in RATIOS
            else IDENTITIES.get(name, ())
        )
        # Items never rest on ratios, so the ratios under way need not split their cache.
        busy = busy if name in RATIOS else busy.intersection((*ITEMS, *MONEY))
        routes = [self._compose(name, text, busy) for text in exact]
        routes += [
            self._compose(name, text, busy, f"{text} for {name}")
            for text in STAND_INS.get(name, ())
        ]
        return min(filter(None, routes), key=lambda source: len(source.stand_ins), default=None)

    def _compose(
        self,
        name: str,
        text: str,
        busy: frozenset[str],
        stand_in: str | None = None,
        given: bool = False,
        constants: Iterable[str] = (),
    ) -> Source | None:
        expression = parse(text)
        if expression.needs_previous and self.previous_row is None:
            return None
        parts = []
        for part in expression.names:
            if part in constants:
                continue
            # In a user's mapping a name means the column first, so that `sales: sales * 1000` works.
            column = self.headers.find(part) if given else None
            source = Source(part, column) if column else self._find(part, busy)
            if source is None:
                return None
            parts.append(source)
        return Source(name, None, expression, tuple(parts), stand_in, given)

    def _evaluate(self, source: Source, constants: Mapping[str, float]) -> Floats:
        if source in self._values:
            return self._values[source]
        if source.expression:
            known = {**constants, **{part.name: self._evaluate(part, {}) for part in source.parts}}
            values = source.expression.evaluate(known.__getitem__, self.previous)
        else:
            values = (
                self._numbers(source.column)
                if source.column
                else np.asarray(self._declared[source.name], float)
            )
        values = np.broadcast_to(values, self.n_rows)
        if source.name in VOCABULARY:
            self._values[source] = values
        return values

    def _gaps(self, source: Source, constants: Mapping[str, float]) -> dict[str, Mask]:
        undefined = np.isnan(self._evaluate(source, constants))
        if not undefined.any():
            return {}
        if source.expression is None:
            return {f"{source.column or source.name} is missing": undefined}
        reasons: dict[str, Mask] = {}

        def explain(reason: str, rows: Any) -> None:
            reasons[reason] = reasons.get(reason, False) | (rows & undefined)

        for part in source.parts:
            for reason, rows in self._gaps(part, {}).items():
                explain(reason, rows)
        known = {**constants, **{part.name: self._evaluate(part, {}) for part in source.parts}}
        source.expression.evaluate(known.__getitem__, self.previous, explain)
        return {reason: rows for reason, rows in reasons.items() if rows.any()}


def rows_in_year(firm: Ints, year: Floats, offset: int) -> Ints:
    """For each row, the row of the same firm `offset` years later: -1 where there is none, or more than one."""
    known = (firm >= 0) & ~np.isnan(year)
    found = np.full(len(firm), -1)
    if not known.any():
        return found
    years = (year[known] - year[known].min()).astype(np.int64) + abs(offset)
    keys = firm[known].astype(np.int64) * (years.max() + abs(offset) + 1) + years
    distinct, first, count = np.unique(keys, return_index=True, return_counts=True)
    at = np.minimum(np.searchsorted(distinct, keys + offset), len(distinct) - 1)
    found[known] = np.where(
        (distinct[at] == keys + offset) & (count[at] == 1), np.flatnonzero(known)[first[at]], -1
    )
    return found
