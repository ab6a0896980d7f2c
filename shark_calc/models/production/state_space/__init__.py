"""The state-space surplus production model (Meyer and Millar 1999), sampled by NUTS."""
