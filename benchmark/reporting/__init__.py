"""The terminal, figures, pages, spreadsheets and MLflow."""
