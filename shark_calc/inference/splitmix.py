"""SplitMix64 (Steele, Lea and Flood 2014) as a JAX random number generator.

NUTS draws a number at every step. This generator compiles sooner than JAX's default, which saves
about a tenth of a small fit (see docs/performance.md). Sampling is hardly faster.
"""

import math
from typing import Any

import jax.numpy as jnp
import numpy as np
from jax.extend.random import define_prng_impl

_GOLDEN_GAMMA = np.uint64(0x9E3779B97F4A7C15)
_ROUNDS = ((30, np.uint64(0xBF58476D1CE4E5B9)), (27, np.uint64(0x94D049BB133111EB)))


def _outputs(key: Any, places: Any) -> Any:
    """The numbers at these places of the stream whose state is the key's two 32-bit halves."""
    high, low = key.astype(np.uint64)
    z = (high << 32 | low) + (places + 1) * _GOLDEN_GAMMA
    for shift, multiplier in _ROUNDS:
        z = (z ^ z >> shift) * multiplier
    return z ^ z >> 31


def _first(key: Any, shape: tuple[int, ...]) -> Any:
    return _outputs(key, np.arange(math.prod(shape), dtype=np.uint64).reshape(shape))


def _as_keys(states: Any) -> Any:
    return jnp.stack([states >> 32, states], axis=-1).astype(np.uint32)


SPLITMIX = define_prng_impl(
    key_shape=(2,),
    seed=lambda seed: _as_keys(seed.astype(np.uint64)),
    split=lambda key, shape: _as_keys(_first(key, shape)),
    fold_in=lambda key, place: _as_keys(_outputs(key, jnp.asarray(place, np.uint64))),
    random_bits=lambda key, bits, shape: _first(key, shape).astype(f"uint{bits}"),
    name="splitmix64",
)
