"""Fitted models, their preprocessing and their search spaces."""
