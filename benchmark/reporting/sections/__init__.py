"""The sections of a run's report: one function a section, one file a group."""
