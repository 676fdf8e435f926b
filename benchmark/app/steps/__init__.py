"""The four steps: what each address shows, or does."""
