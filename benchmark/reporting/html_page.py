"""A self-contained HTML page of sections, with its tables also as LaTeX and its figures as SVG."""

import base64
from dataclasses import dataclass, field
from importlib.resources import files

import pandas as pd

from benchmark.reporting.latex import latex
from benchmark.reporting.tables import readable


@dataclass
class Picture:
    """A figure on the page, also written as figures/NAME.svg."""

    name: str
    svg: bytes
    description: str
    small: bool = False

    @property
    def address(self) -> str:
        return "data:image/svg+xml;base64," + base64.b64encode(self.svg).decode()


@dataclass
class ConfusionMatrix:
    """One model's four counts, as they are printed."""

    model: str
    tp: str
    fn: str
    fp: str
    tn: str


@dataclass
class Section:
    """A heading of the page, with what stands under it."""

    title: str
    text: list[str] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    # Readable tables, by file name.
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    points: list[str] = field(default_factory=list)
    matrices: list[ConfusionMatrix] = field(default_factory=list)

    def with_table(
        self, name: str, table: pd.DataFrame, columns: list[str] | None = None
    ) -> "Section":
        if len(table):
            self.tables[name] = readable(table, columns)
        return self


def page_files(
    file: str, title: str, subtitle: str, lead: list[str], sections: list[Section], remark: str = ""
) -> dict[str, bytes]:
    """The page and its parts, by path. `remark` goes with every table that leaves the page."""
    made = {file: _html(title, subtitle, lead, sections).encode()}
    for section in sections:
        for picture in section.pictures:
            made[f"figures/{picture.name}.svg"] = picture.svg
        for name, table in section.tables.items():
            made[f"latex/{name}.tex"] = latex(table, remark).encode()
    return made


def _html(title: str, subtitle: str, lead: list[str], sections: list[Section]) -> str:
    import jinja2

    templates = files("benchmark.reporting") / "templates"
    page = (templates / "page.html").read_text("utf-8")
    style = (templates / "page.css").read_text("utf-8")
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    template = environment.from_string(page)
    return template.render(
        title=title, subtitle=subtitle, lead=lead, sections=sections, style=style
    )
