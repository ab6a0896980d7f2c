"""Priors, samplers, optimization and convergence diagnostics."""
