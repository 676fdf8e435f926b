"""Where MLflow keeps its runs."""

import re
from pathlib import Path, PurePath
from urllib.parse import quote

STORE_VARIABLE = "MLFLOW_TRACKING_URI"
PROJECT_FOLDER = "mlruns"
# The folder beside an SQLite database that holds the runs' files.
ARTIFACTS = "artifacts"


def project_store_uri() -> str:
    """The store under the working folder, which is used unless the user names another."""
    return sqlite_uri(Path.cwd() / PROJECT_FOLDER / "mlflow.db")


def sqlite_uri(database: Path) -> str:
    # In a URI, % and ? in a folder's name would be taken for an escape and a query.
    escaped = database.as_posix().replace("%", "%25").replace("?", "%3F")
    return f"sqlite:///{escaped}"


def is_local(uri: str) -> bool:
    if uri.startswith(("sqlite:", "file:")):
        return True
    # A scheme has two letters or more, so that a Windows drive is not taken for one.
    return not re.match(r"[\w+]{2,}:|databricks", uri)


def sqlite_file(uri: str) -> Path | None:
    """The database's file, or None for any other kind of store."""
    if not uri.startswith("sqlite:"):
        return None
    from sqlalchemy.engine import make_url

    database = Path(make_url(uri).database or "")
    resolved = database.resolve()
    if _is_on_a_share(resolved):
        # Windows resolves a mapped drive to its server. MLflow does better with the drive's letter.
        return database.absolute()
    return resolved


def artifact_address(folder: PurePath) -> str:
    """An absolute folder, in a form that MLflow takes as a place for files."""
    if _is_on_a_share(folder):
        # MLflow refuses file://server/share, but takes Windows' own spelling, and unescapes it.
        return quote(str(folder), safe="\\$")
    return folder.as_uri()


def _is_on_a_share(path: PurePath) -> bool:
    return path.drive.startswith("\\\\")
