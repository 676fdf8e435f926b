"""Rows that were made from other rows: by oversampling, or by copying with small changes."""
