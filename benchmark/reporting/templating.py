"""The files in templates/. Whatever is filled into one is escaped."""

from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import jinja2


def asset(name: str) -> str:
    return (files("benchmark.reporting") / "templates" / name).read_text("utf-8")


def new_environment() -> "jinja2.Environment":
    import jinja2

    return jinja2.Environment(
        loader=jinja2.FunctionLoader(asset), autoescape=True, trim_blocks=True, lstrip_blocks=True
    )


@cache
def template(name: str) -> "jinja2.Template":
    return new_environment().get_template(name)
