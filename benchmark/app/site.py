"""What all steps share: the folder, the jobs, and the making of addresses and pages."""

import threading
from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated
from urllib.parse import urlencode

import jinja2
from fastapi import Depends, Request
from fastapi.responses import HTMLResponse, JSONResponse

from benchmark.app.config_file import ConfigFile
from benchmark.app.guard import REPORT_PATH, Access
from benchmark.app.jobs import Job
from benchmark.app.working_folder import WorkingFolder
from benchmark.errors import counted, listed
from benchmark.firms.summaries.examples import figure_text
from benchmark.notes import stands_out
from benchmark.reporting.tables import titled_text
from benchmark.scores.catalogue import EVERY_FORMULA
from benchmark.statements.vocabulary import title_of, with_capital

UPLOAD_LIMIT = 200 * 10**6


@dataclass
class Site:
    """One start of the app."""

    folder: WorkingFolder
    access: Access
    upload_limit: int = UPLOAD_LIMIT
    # The latest run, and MLflow's UI once it has been asked for.
    run: Job | None = None
    mlflow: Job | None = None
    # Held while a file is written or a job is started, since each request has its own thread.
    changing: threading.Lock = field(default_factory=threading.Lock)

    def open(self, config_name: str) -> ConfigFile:
        return ConfigFile.open(self.folder, config_name)

    def url(self, path: str, **query: str | list[str]) -> str:
        return f"{path}?{urlencode(query | {'token': self.access.token}, doseq=True)}"

    def report_url(self, run: str) -> str:
        query = {"run": run, "token": self.access.report_token(run)}
        return f"{REPORT_PATH}?{urlencode(query)}"

    def html(self, template: str, **shown: object) -> str:
        return self._templates.get_template(template).render(shown)

    def page(self, template: str, **shown: object) -> HTMLResponse:
        return HTMLResponse(self.html(template, **shown))

    def go(self, path: str, **query: str | list[str]) -> JSONResponse:
        """The answer to a form that leads to another page."""
        return JSONResponse({"go": self.url(path, **query)})

    def parts(self, template: str, **shown: object) -> JSONResponse:
        """The answer to a form that stays: elements to replace those with the same ids."""
        return JSONResponse({"parts": self.html(template, **shown)})

    def close(self) -> None:
        for job in (self.run, self.mlflow):
            if job:
                job.close()

    @cached_property
    def _templates(self) -> jinja2.Environment:
        templates = jinja2.Environment(
            loader=jinja2.PackageLoader("benchmark.app"),
            autoescape=True,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        templates.globals.update(site=self, url=self.url, catalogue=EVERY_FORMULA)
        templates.filters.update(
            counted=counted,
            figure=figure_text,
            listed=listed,
            title_of=title_of,
            titled_text=titled_text,
            with_capital=with_capital,
        )
        templates.tests["warning"] = stands_out
        return templates


def _site_of(request: Request) -> Site:
    site: Site = request.app.state.site
    return site


ThisSite = Annotated[Site, Depends(_site_of)]
