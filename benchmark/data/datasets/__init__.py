"""Public data sets, and the synthetic panel."""
