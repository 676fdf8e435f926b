"""What the writer process does with each request."""

from collections.abc import Callable
from pathlib import Path

from benchmark.results.enums import Objective
from benchmark.results.record import StudyRecord
from benchmark.results.search_records import TrialRecord
from benchmark.tracking.destination import Destination
from benchmark.tracking.messages import LogFolder, LoggedRun, LogTrial, OpenSweep
from benchmark.tracking.opening import Store
from benchmark.tracking.run_writer import NewRun, RunStatus
from benchmark.tracking.runs import FolderLogger
from benchmark.tracking.surroundings import Surroundings
from benchmark.tracking.sweep_runs import SweepRuns


class RequestHandler:
    """Writes to one store, and remembers the sweep that is under way."""

    def __init__(self, store: Store, pulse: Callable[[], None]) -> None:
        self._store = store
        self._pulse = pulse
        self._sweep: SweepRuns | None = None

    def open_sweep(self, request: OpenSweep) -> None:
        record = StudyRecord.model_validate_json(request.record)
        destination = self._destination(request.surroundings)
        new = NewRun(record.name, {"kind": record.kind}, request.surroundings.outer_run)
        with destination.turn_to_write():
            runs = destination.writer_for(Path(request.folder), record, request.names_experiment)
            self._sweep = SweepRuns(runs, runs.start(new))

    def log_trial(self, request: LogTrial) -> None:
        assert self._sweep is not None, "OpenSweep comes first"
        trial = TrialRecord.model_validate_json(request.trial)
        with self._destination(Surroundings()).turn_to_write():
            self._sweep.log_trial(request.learner, Objective(request.objective), trial)

    def log_folder(self, request: LogFolder) -> LoggedRun:
        destination = self._destination(request.surroundings)
        logger = FolderLogger(destination, Path(request.folder), request.with_rows, self._sweep)
        logged = logger.write()
        self._sweep = None
        return logged

    def end_open_sweep(self, status: RunStatus) -> None:
        """No run may stay open once the command has ended."""
        if self._sweep is not None:
            self._sweep.end_unfinished(status)
            self._sweep.parent.end(status)

    def _destination(self, surroundings: Surroundings) -> Destination:
        return Destination(self._store.client, self._store.database, self._pulse, surroundings)
