"""The `data` and `features` sections of a config."""

import codecs
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PositiveFloat, field_validator, model_validator

from benchmark.errors import nearest
from benchmark.settings import Settings, as_list


def _texts(given: Any) -> Any:
    return (
        given
        if given is None
        else [str(v).lower() if isinstance(v, bool) else v for v in as_list(given)]
    )


Names = Annotated[list[str], BeforeValidator(_texts)]


class Reading(Settings):
    sheet: int | str | None = Field(None, description="A sheet's name, or its position from 1.")
    header_row: int | None = Field(
        None, ge=0, description="The row of headers, from 1; 0 for none. Else detected."
    )
    encoding: str | None = Field(None, description="Such as `utf-8` or `cp1250`. Else detected.")
    delimiter: str | None = Field(
        None, min_length=1, max_length=1, description="Between fields. Else detected."
    )
    decimal: Literal["point", "comma"] | None = Field(
        None, description="The decimal mark. Else detected."
    )
    missing: Names = Field([], description="Further texts that mean a missing value.")
    text_columns: Names = Field([], description="Columns to keep as text, such as activity codes.")

    @field_validator("decimal", mode="before")
    @classmethod
    def _marks_by_name(cls, given: Any) -> Any:
        return {".": "point", ",": "comma"}.get(given, given) if isinstance(given, str) else given

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, given: str | None) -> str | None:
        try:
            "a".encode(given or "utf-8")
        except LookupError:
            raise ValueError(
                f"{given!r} is not an encoding. Try utf-8, utf-16, cp1250, cp1251 or cp1252."
            ) from None
        return given and codecs.lookup(given).name


class DataFile(Reading):
    path: str = Field(
        description="A file or a pattern with `*`. The reading keys of `data` may be set here too."
    )
    add: dict[str, str] = Field(
        {}, description="Columns with one value for the whole file, as in `{status: 1}`."
    )


class Join(Reading):
    path: str = Field(description="A table of further columns, such as GDP growth by year.")
    on: Names = Field(min_length=1, description="The columns that both tables share.")


class Label(Settings):
    column: str = Field(description="The column that holds the outcome.")
    insolvent: Names | None = Field(
        None, description="Values that mean insolvent. Not needed for 0 and 1."
    )
    solvent: Names | None = Field(
        None, description="Values that mean solvent. If given, all others are unknown."
    )
    above: float | None = Field(
        None, description="Insolvent when the column is over this, as with days blocked."
    )
    below: float | None = Field(None, description="Insolvent when the column is under this.")
    last_year_only: bool = Field(
        False,
        description="For a failure stamped on all of a firm's years: keep it in the last year alone.",
    )

    @model_validator(mode="after")
    def _one_rule(self) -> Self:
        if (
            sum(
                rule is not None
                for rule in (self.insolvent or self.solvent, self.above, self.below)
            )
            > 1
        ):
            raise ValueError("give named values, `above` or `below`, but only one of them.")
        if self.solvent and not self.insolvent:
            raise ValueError("name the `insolvent` values too.")
        return self


class Money(Settings):
    usd_per_unit: PositiveFloat | str | None = Field(
        None,
        description="US dollars in one unit of the file (1100 for thousands of euros at 1.1), or a column.",
    )
    price_index: PositiveFloat | dict[int, PositiveFloat] | str | None = Field(
        None,
        description="US price level with 1968 = 100: a number, a number for each year, or a column.",
    )


class Data(Reading):
    name: str | None = Field(None, description="Its name, where `data` lists several data sets.")
    path: str | None = Field(
        None, description="A file, relative to the config, or a pattern with `*`."
    )
    files: list[DataFile] = Field([], description="Several files that make one table.")
    dataset: str | None = Field(None, description="`polish`, `american`, `taiwan` or `synthetic`.")
    rows: int | None = Field(
        None, ge=200, le=20_000_000, description="Firm-years of the `synthetic` data set."
    )
    from_name: str | None = Field(
        None, description="Columns taken from file names, as in `{status}_{sector}_*`."
    )
    rename: dict[str, str] = Field(
        {}, description="New names for those of these headers that the file has."
    )
    join: list[Join] = Field([], description="Further tables, matched by shared columns.")
    layout: Literal["rows", "wide", "statement"] | None = Field(
        None,
        description="A row a firm-year, a column an item and year, or items down the side. Else detected.",
    )
    label: Label | None = Field(
        None, description="The outcome. A bare column name will do for 0 and 1."
    )
    horizon: int | None = Field(
        None, ge=0, le=50, description="Years from statement to outcome. A list runs each in turn."
    )
    firm: str | None = Field(
        None, description="The firm's id. A firm never sits on both sides of a random split."
    )
    year: str | None = Field(None, description="The statement's year or date.")
    columns: dict[str, str] = Field(
        {}, description="Items or ratios, each with a column or arithmetic over columns."
    )
    stand_ins: dict[str, str] = Field(
        {}, description="For entries of `columns` that are only near: what stands in."
    )
    money: Money = Field(
        default_factory=Money, description="The money unit, for Fulmer and Ohlson."
    )
    where: str | None = Field(
        None, description="Keep only rows for which this holds, as in `total_assets < 5000`."
    )

    @field_validator("label", mode="before")
    @classmethod
    def _label_by_name(cls, given: Any) -> Any:
        return {"column": given} if isinstance(given, str) else given

    @field_validator("files", "join", mode="before")
    @classmethod
    def _files_by_path(cls, given: Any) -> Any:
        return [{"path": file} if isinstance(file, str) else file for file in as_list(given) or []]

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if sum(bool(source) for source in (self.path, self.files, self.dataset)) > 1:
            raise ValueError("give only one of `path`, `files` and `dataset`.")
        if self.rows and self.dataset != "synthetic":
            raise ValueError(
                "`rows` is only for `dataset: synthetic`. To keep some rows, use `where`."
            )
        for name in self.stand_ins:
            if name not in self.columns:
                raise ValueError(
                    f"stand_ins names {name!r}, which is not in `columns`. {nearest(name, self.columns)}"
                )
        return self


class Features(Settings):
    include: Names | None = Field(
        None,
        description="Only these: columns, patterns with `*`, ratios, ratio groups or arithmetic.",
    )
    exclude: Names = Field([], description="Never these, nor any ratio made from these columns.")
    ratios: bool = Field(True, description="Add the standard ratios that the items allow.")
    categorical: Names = Field([], description="Number columns that are really categories.")
    previous_year: bool = Field(
        False, description="Add last year's value and the change of each number."
    )
    relative_to: str | None = Field(
        None,
        description="A column such as the sector: add each number's distance from its median there.",
    )
