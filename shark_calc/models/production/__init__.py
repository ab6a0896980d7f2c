"""Surplus production models: shared dynamics and projections, and the ways to fit them."""
