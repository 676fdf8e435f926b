# What `insolbench demo` runs: every score and the four learners, on a synthetic panel of small firms.
name: demo-synthetic
data:
  dataset: synthetic
