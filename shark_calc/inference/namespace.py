"""Lets one formula serve NumPy and JAX arrays without importing JAX."""

from typing import Any, TypeAlias

import numpy as np

Numeric: TypeAlias = Any
"""A float, a NumPy array or a JAX array."""


def namespace(*values: Numeric) -> Any:
    """``jax.numpy`` if any of the values is a JAX array or tracer, otherwise ``numpy``."""
    for value in values:
        if hasattr(value, "__array_namespace__") and value.__array_namespace__() is not np:
            return value.__array_namespace__()
    return np
