"""Clean files, and files with one planted leak."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.spatial.distance import cdist

from experiments.leaks.populations import Population, Size, draw, shuffled

_SMOTE_NEIGHBOURS = 5
_YEARS_A_FIRM = 3
# Headers that say nothing, so that only the values can show the leak.
ODD_ID = "K7"
CODE = "K9"
TIME = "T"
WITH_GAPS = ["inventory", "receivables", "depreciation"]


@dataclass
class Maker:
    """Makes files of one size from one population."""

    population: Population
    size: Size
    random: np.random.Generator

    def clean(self) -> pd.DataFrame:
        return self._draw(self.size)

    def clean_without_ids(self) -> pd.DataFrame:
        """Sorted by outcome and by size, as exports often are, so that neighbours are alike."""
        return self.clean().drop(columns="firm").sort_values(["insolvent", "total_assets"])

    def clean_panel(self) -> pd.DataFrame:
        return self._with_earlier_years()

    def smote(self) -> pd.DataFrame:
        """After Chawla et al.: a point on the line from a failure to a neighbour of it."""
        real = self._with_few_failures()[[*self.population.amounts, "insolvent"]]
        failures = real[real["insolvent"] == 1].to_numpy()
        neighbours = cdist(failures, failures).argsort(axis=1)[:, 1 : _SMOTE_NEIGHBOURS + 1]

        count = self.size.sound - len(failures)
        start = self.random.integers(len(failures), size=count)
        end = neighbours[start, self.random.integers(_SMOTE_NEIGHBOURS, size=count)]
        along = self.random.random((count, 1))
        made = failures[start] + along * (failures[end] - failures[start])
        return shuffled(pd.concat([real, pd.DataFrame(made, columns=real.columns)]), self.random)

    def smote_rounded(self) -> pd.DataFrame:
        """To one decimal fewer than the population has."""
        return self.smote().round(self.population.decimals - 1)

    def near_copies(self) -> pd.DataFrame:
        """A fifth of the failures are copies under new ids, with 1% of noise in every amount."""
        count = self.size.failed // 5
        real = self._draw(Size(self.size.failed - count, self.size.sound))
        copies = real[real["insolvent"] == 1].sample(count, replace=True, random_state=self.random)
        amounts = self.population.amounts
        noise = self.random.normal(1, 0.01, (count, len(amounts)))
        copies[amounts] = (copies[amounts] * noise).round(self.population.decimals)
        copies["firm"] = [f"N{number}" for number in range(count)]
        return shuffled(pd.concat([real, copies]), self.random)

    def odd_id(self) -> pd.DataFrame:
        """The firm is a number of up to four digits, and the rows are shuffled."""
        frame = self._stamped()
        firm, names = pd.factorize(frame.pop("firm"))
        frame[ODD_ID] = self.random.choice(9_999, len(names), replace=False)[firm] + 1
        return shuffled(frame, self.random)

    def no_id(self) -> pd.DataFrame:
        """The id and the year were deleted."""
        return self._stamped().drop(columns="firm")

    def no_id_shuffled(self) -> pd.DataFrame:
        return shuffled(self.no_id(), self.random)

    def delisting_code(self) -> pd.DataFrame:
        """On 70% of the failures. A tenth of the sound firms have another, for a merger."""
        frame = self.clean()
        chance = self.random.random(len(frame))
        failed = frame["insolvent"] == 1
        code = pd.Series(np.nan, frame.index)
        code[failed & (chance < 0.7)] = 2
        code[failed & (chance < 0.2)] = 3
        code[~failed & (chance < 0.1)] = 1
        as_words = code.map({1: "merger", 2: "chapter 11", 3: "chapter 7"})
        forms = [code, code.fillna(0), as_words]
        return frame.assign(**{CODE: forms[self.random.integers(len(forms))]})

    def survival_time(self) -> pd.DataFrame:
        """Months until failure or the end of the study, which firms entered at once or in turn."""
        frame = self.clean()
        followed = np.full(len(frame), 60.0)
        if self.random.random() < 0.5:
            followed = self.random.uniform(24, 120, len(frame))
        failure = followed * self.random.random(len(frame))
        months = np.where(frame["insolvent"] == 1, failure, followed)
        return frame.assign(**{TIME: np.ceil(months)})

    def different_years(self) -> pd.DataFrame:
        """Failures come from the earlier years and sound firms from the later; a fifth overlap."""
        failures = self.population.failures
        sound = self.population.sound_years
        early, late = self.population.panel["year"].quantile([0.4, 0.6])
        failures = failures[failures["year"] <= late]
        sound = sound[sound["year"] >= early]
        return draw(failures, sound, self.size, self.random)

    def different_sizes(self) -> pd.DataFrame:
        """Sound firms come only from the largest third."""
        sound = self.population.sound_years
        large = sound[sound["total_assets"] > sound["total_assets"].quantile(2 / 3)]
        return draw(self.population.failures, large, self.size, self.random)

    def gaps_by_outcome(self) -> pd.DataFrame:
        """Each of three columns is empty for 30% of the failures and 5% of the sound firms."""
        frame = self.clean()
        chance = np.where(frame["insolvent"] == 1, 0.3, 0.05)
        for column in WITH_GAPS:
            frame[column] = frame[column].mask(self.random.random(len(frame)) < chance)
        return frame

    def _draw(self, size: Size) -> pd.DataFrame:
        return draw(self.population.failures, self.population.sound_years, size, self.random)

    def _with_few_failures(self) -> pd.DataFrame:
        return self._draw(Size(40, self.size.sound))

    def _with_earlier_years(self) -> pd.DataFrame:
        panel = self.population.panel
        drawn_year = panel["firm"].map(self.clean().set_index("firm")["year"])
        years_before = drawn_year - panel["year"]
        return panel[years_before.between(0, _YEARS_A_FIRM - 1)].reset_index(drop=True)

    def _stamped(self) -> pd.DataFrame:
        """Up to three years of each firm, all with the firm's outcome, and no column of years."""
        frame = self._with_earlier_years().drop(columns="year")
        frame["insolvent"] = frame.groupby("firm")["insolvent"].transform("max")
        return frame


@dataclass(frozen=True)
class Kind:
    """A kind of file. A leak counts as caught only by a caution of a check that is meant for it."""

    name: str
    make: Callable[[Maker], pd.DataFrame]
    checks: tuple[str, ...] = ()
    # That caution must name one of these columns.
    columns: tuple[str, ...] = ()


_OF_ONE_COLUMN = ("giveaway_column", "survival_time", "outside_column")
LEAKS = (
    Kind("SMOTE rows", Maker.smote, ("oversampled_rows",)),
    Kind("SMOTE rows, rounded", Maker.smote_rounded, ("oversampled_rows",)),
    Kind("near-copies", Maker.near_copies, ("near_copies",)),
    Kind("firms recur, odd id", Maker.odd_id, ("recurring_firms",), (ODD_ID,)),
    Kind("firms recur, no id", Maker.no_id, ("recurring_firms",)),
    Kind("firms recur, no id, shuffled", Maker.no_id_shuffled, ("recurring_firms",)),
    Kind("delisting code", Maker.delisting_code, _OF_ONE_COLUMN, (CODE,)),
    Kind("survival time", Maker.survival_time, _OF_ONE_COLUMN, (TIME,)),
    Kind("different years", Maker.different_years, ("different_years",), ("year",)),
    Kind("different sizes", Maker.different_sizes, ("different_sizes",), ("total_assets",)),
    Kind("gaps by outcome", Maker.gaps_by_outcome, ("telling_gaps",), tuple(WITH_GAPS)),
)
CLEAN = (
    Kind("clean", Maker.clean),
    Kind("clean, no ids, sorted", Maker.clean_without_ids),
    Kind("clean, three years a firm", Maker.clean_panel),
)
