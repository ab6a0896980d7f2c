"""Which analyses run, their cache and workers, and the results table."""
