import jax
import jax.numpy as jnp
import pytest

from shark_calc.inference import compilation


def sum_of_powers(power, values):
    return jnp.sum(values**power)


@pytest.mark.parametrize("single_kernel", [False, True])
def test_a_rejected_hint_does_not_take_the_others_with_it(monkeypatch, single_kernel):
    known = {"xla_backend_optimization_level": 1}
    for hints in ("_OPTIONS", "_SINGLE_KERNEL_OPTIONS"):
        monkeypatch.setattr(compilation, hints, {"xla_no_such_option": False, **known})
    given, jit = [], jax.jit

    def recording_jit(function, **options):
        given.append(options)
        return jit(function, **options)

    monkeypatch.setattr(jax, "jit", recording_jit)
    function = compilation.compiled.__wrapped__(sum_of_powers, 2, single_kernel)
    assert given[-1] == {"compiler_options": known}
    values = jnp.arange(4.0)
    assert function(values) == 14
    if jax.__version_info__ >= (0, 7):
        assert ("xla_cpu_small_call" in function.lower(values).as_text()) == single_kernel
