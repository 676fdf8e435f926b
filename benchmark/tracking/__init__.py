"""Logging a results folder to MLflow."""
