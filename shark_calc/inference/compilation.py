"""Compiles a loop of many small array operations so that it starts soon and runs fast.

These are hints to XLA's CPU compiler. They change no result beyond rounding. XLA's versions
differ in the options that they know, so each gets those that it accepts.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import jax
from jax.experimental.xla_metadata import set_xla_metadata

_OPTIONS: dict[str, Any] = {"xla_cpu_use_fusion_emitters": False}  # compiles twice as fast
_SINGLE_KERNEL_OPTIONS = {
    **_OPTIONS,
    "xla_backend_optimization_level": 1,
    "xla_disable_hlo_passes": "tree_reduction_rewriter",
}


@cache
def compiled(
    function: Callable[..., Any], static: Any, single_kernel: bool = False
) -> Callable[..., Any]:
    """`function` with `static` as its first argument, compiled once for each shape of the rest.

    XLA dispatches each operation separately, which for short vectors costs more than the
    arithmetic. `single_kernel` makes the whole function one piece of machine code. It does not
    suit functions that call a library, as matrix factorizations do.
    """
    bound = partial(function, static)
    hints = _SINGLE_KERNEL_OPTIONS if single_kernel else _OPTIONS
    options = {name: value for name, value in hints.items() if _is_accepted(name, value)}
    return jax.jit(_as_one_kernel(bound) if single_kernel else bound, compiler_options=options)


@cache
def _is_accepted(name: str, value: Any) -> bool:
    try:
        jax.jit(lambda x: x, compiler_options={name: value})(0.0)
    except RuntimeError:
        return False
    return True


def _as_one_kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    def call(*arguments: Any) -> Any:
        (first, *rest), tree = jax.tree.flatten(jax.jit(function)(*arguments))
        # Marking one result marks the call that made it.
        marked = set_xla_metadata(first, xla_cpu_small_call="true", inlineable="false")
        is_marked = isinstance(marked, jax.Array)  # The last JAX for Intel Macs cannot mark one.
        return jax.tree.unflatten(tree, [marked if is_marked else first, *rest])

    return call
