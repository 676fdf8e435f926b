"""The data of a results folder as an input of its runs, for the UI's Datasets filter.

Only its name, its hash and its size are logged.
"""

import json
from pathlib import Path

from mlflow.entities import Dataset, DatasetInput

from benchmark.results.record import AcrossRecord, FolderRecord, StudyRecord, read_record

# MLflow takes 36 characters. The whole hash is in the tag `data_hash`.
_DIGEST_LENGTH = 12
_LONGEST_NAME = 500


def dataset_inputs(folder: Path, record: FolderRecord) -> list[DatasetInput]:
    """One for each data set that the folder is about."""
    if isinstance(record, AcrossRecord):
        return [_dataset_input(read_record(folder / part)) for part in record.parts.values()]
    return [_dataset_input(record)]


def _dataset_input(record: FolderRecord) -> DatasetInput:
    name = str(record.parameters.get("data") or record.name)
    if record.synthetic and "synthetic" not in name:
        name += " (synthetic)"

    profile = None
    if isinstance(record, StudyRecord) and "rows" in record.metrics:
        profile = json.dumps({"num_rows": record.metrics["rows"]})

    dataset = Dataset(
        name=name[:_LONGEST_NAME],
        digest=record.data_hash[:_DIGEST_LENGTH],
        # MLflow's kind for data that a program prepared. It needs no path on the user's machine.
        source_type="code",
        source=json.dumps({"tags": {"mlflow.source.name": "insolbench"}}),
        profile=profile,
    )
    return DatasetInput(dataset)
