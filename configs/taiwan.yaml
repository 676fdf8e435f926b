# Learners only: the publisher rescaled the ratios, so no published formula applies.
name: taiwan
data:
  dataset: taiwan
