"""The vocabulary of financial statements: line items, ratios and accounting identities."""
