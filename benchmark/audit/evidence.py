"""The subject of the checks that need a label."""

from dataclasses import dataclass

from benchmark.arrays import Floats, Ints
from benchmark.audit.flag_model import FlagModel
from benchmark.audit.sample import AuditSample
from benchmark.data.firms import Firms
from benchmark.execution.tasks import Failure


@dataclass
class Evidence:
    """The labelled firms, and all that was worked out about them for the audit."""

    firms: Firms
    sample: AuditSample
    # Positions among the firms of the rows that are tested on.
    tested: Ints
    # Each published score's risk on the tested rows: higher is riskier, and NaN is undefined.
    score_risks: dict[str, Floats]
    flag_model: FlagModel | Failure

    @property
    def tested_label(self) -> Ints:
        return self.firms.label[self.tested]
