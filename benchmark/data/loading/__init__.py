"""The files that a config names, gathered, joined and cut down to the rows that it keeps."""
