"""Checks that need no label. Each file has one `CHECK`, whose subject is a Panel."""
