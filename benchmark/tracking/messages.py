"""What the tracker and the writer process say to each other, as one line of JSON each."""

import json
from dataclasses import asdict, dataclass

from benchmark.tracking.surroundings import Surroundings


@dataclass(frozen=True)
class OpenStore:
    """The first request. The writer answers with `Opened`."""

    uri: str


@dataclass(frozen=True)
class LogFolder:
    """A request to log one results folder. The writer's last answer is a `LoggedRun`."""

    folder: str
    # Whether files with a row for each firm may be logged.
    with_rows: bool
    surroundings: Surroundings


@dataclass(frozen=True)
class GoOn:
    """The answer to `Busy`."""


@dataclass(frozen=True)
class Opened:
    """The store can be written to."""

    # The folder that it was last used in, if that was another.
    moved_from: str | None


@dataclass(frozen=True)
class Busy:
    """The writer is making progress, and asks whether it should go on."""


@dataclass(frozen=True)
class LoggedRun:
    """Where a results folder went in MLflow."""

    run_id: str
    # The address of its saved model, if one was logged.
    model: str | None = None


@dataclass(frozen=True)
class Failed:
    """The writer has given up."""

    cause: str


Message = OpenStore | LogFolder | GoOn | Opened | Busy | LoggedRun | Failed

_KINDS: dict[str, type[Message]] = {
    kind.__name__: kind for kind in (OpenStore, LogFolder, GoOn, Opened, Busy, LoggedRun, Failed)
}


def to_line(message: Message) -> str:
    return json.dumps([type(message).__name__, asdict(message)])


def from_line(line: str) -> Message:
    kind, fields = json.loads(line)
    if _KINDS[kind] is LogFolder:
        fields["surroundings"] = Surroundings(**fields["surroundings"])
    return _KINDS[kind](**fields)
