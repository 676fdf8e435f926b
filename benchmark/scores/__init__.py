"""Published formulas, each a declarative record, and the one estimator that evaluates them."""
