import jax
import numpy as np

from shark_calc.inference.splitmix import SPLITMIX

# The first outputs of Vigna's splitmix64.c from the seed 1234567.
STREAM = [6457827717110365317, 3203168211198807973, 9817491932198370423]


def state_of(keys):
    high, low = np.moveaxis(np.asarray(jax.random.key_data(keys), dtype=np.uint64), -1, 0)
    return (high * 2**32 + low).tolist()


def test_bits_and_keys_follow_the_reference_stream():
    jax.config.update("jax_enable_x64", True)
    key = jax.random.key(1234567, impl=SPLITMIX)
    assert jax.random.bits(key, (3,), np.uint64).tolist() == STREAM
    assert state_of(jax.random.split(key, 3)) == STREAM
    assert state_of(jax.random.fold_in(key, 2)) == STREAM[2]
    # Two steps on, the state needs both of its halves.
    later = (1234567 + 2 * 0x9E3779B97F4A7C15) % 2**64
    key = jax.random.wrap_key_data(np.array(divmod(later, 2**32), np.uint32), impl=SPLITMIX)
    assert jax.random.bits(key, (1,), np.uint64).tolist() == STREAM[2:]
