"""Mutation testing, outside CI. `__main__` says how to run it."""
