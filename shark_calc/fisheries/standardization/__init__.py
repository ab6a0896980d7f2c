"""Indices of abundance from set records, by two-part (delta) models. Start at `delta`."""
