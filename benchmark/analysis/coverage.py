"""How many rows a model must score to be ranked with the others."""

# Formulas below this share of rows are listed apart, so that they do not shrink everyone's sample.
LEAST_COVERAGE = 0.9
