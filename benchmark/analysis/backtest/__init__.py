"""The back-test of one model on later firms: its tables, its checks and its finding."""
