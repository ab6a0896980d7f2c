"""A Stock Synthesis run as a `ModelFit`."""
