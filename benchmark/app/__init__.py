"""`insolbench app`: a local page that edits a config, runs it and shows its results."""
