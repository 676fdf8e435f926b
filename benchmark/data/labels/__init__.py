"""The outcome of each row, read as the config's `label` says."""
