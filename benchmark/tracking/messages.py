"""What the tracker and the writer process say to each other, as one line of JSON each."""

import json
from dataclasses import asdict, dataclass
from typing import get_args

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
class LogAhead:
    """A request to log a folder's models while their figures are drawn. `LogFolder` follows."""

    folder: str
    surroundings: Surroundings


@dataclass(frozen=True)
class OpenSweep:
    """A request to start a sweep's parent run, which its folder's `LogFolder` will finish."""

    folder: str
    # What is known of the folder so far: a StudyRecord, as JSON.
    record: str
    # Whether the config has `tracking.experiment`.
    names_experiment: bool
    surroundings: Surroundings


@dataclass(frozen=True)
class LogTrial:
    """A request to log one trial of the open sweep. The writer answers with `TrialLogged`."""

    learner: str
    objective: str
    # A TrialRecord, as JSON.
    trial: str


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
class TrialLogged:
    """The writer is making progress, and goes on without an answer."""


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


Request = OpenStore | OpenSweep | LogTrial | LogAhead | LogFolder | GoOn
Reply = Opened | Busy | TrialLogged | LoggedRun | Failed
Message = Request | Reply

_KINDS: dict[str, type[Message]] = {kind.__name__: kind for kind in get_args(Message)}


def to_line(message: Message) -> str:
    return json.dumps([type(message).__name__, asdict(message)])


def from_line(line: str) -> Message:
    kind, fields = json.loads(line)
    if "surroundings" in fields:
        fields["surroundings"] = Surroundings(**fields["surroundings"])
    return _KINDS[kind](**fields)
