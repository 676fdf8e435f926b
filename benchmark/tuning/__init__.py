"""Search spaces, searches, and their Optuna storage."""
