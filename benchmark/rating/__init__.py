"""Rating later firms for a back-test: by a saved model, a score, or the user's own column."""
