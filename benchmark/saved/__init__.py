"""Saved models, and drift from their training firms."""
