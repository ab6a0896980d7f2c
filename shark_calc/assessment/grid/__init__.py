"""A factorial set of model runs, pooled into one weighted status."""
