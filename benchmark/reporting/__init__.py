"""The terminal, figures, pages and spreadsheets."""
