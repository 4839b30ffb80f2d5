"""The commands that have no part in Python's interface."""
