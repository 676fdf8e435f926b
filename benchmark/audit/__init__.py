"""Checks that the data is not fooling the reader. docs/method.md explains each one."""
