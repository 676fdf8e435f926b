"""`Validation`, under the name by which splits.py imports it."""

from benchmark.evaluation.validation import Validation

__all__ = ["Validation"]
