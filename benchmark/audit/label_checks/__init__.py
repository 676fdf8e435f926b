"""Checks that need the label. Each file has one `CHECK`, whose subject is the Evidence."""
