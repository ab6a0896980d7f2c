"""Catch, effort, size, selectivity and catch-rate standardization."""
