# 5,910 Polish firms, one year before the outcome: every score the ratios support, and the four learners.
# The learners' gain here is largely a recording artefact, which the audit reports.
name: polish
data:
  dataset: polish
  horizon: 1
validation: {scheme: kfold, folds: 5, seed: 0}
