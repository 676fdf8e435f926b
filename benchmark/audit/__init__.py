"""Checks that the data is not fooling the reader. docs/audit.md explains each one."""
