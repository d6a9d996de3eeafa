"""Hash tables as plain arrays, since Numba's own dict is several times slower."""

import numpy as np

from solver.compiled import Ints, Ints32, compiled, inner_loop

EMPTY = -1
_SCRAMBLE = 0x4F1BBCDCBFA53E0B  # 2**63 over the golden ratio.


@inner_loop
def mixed(key: int, value: int) -> int:
    """A key that depends on `value` too."""
    key = (key + value + 1) * _SCRAMBLE
    return key ^ (key >> 29)


@inner_loop
def table_size(entries: int) -> int:
    """A power of two, so that a mask finds a key's slot."""
    size = 8
    while size < 2 * entries:
        size *= 2
    return size


@compiled
def new_table(entries: int) -> Ints32:
    return np.full(table_size(entries), EMPTY, np.int32)


@inner_loop
def slot_of(table: Ints32, keys: Ints, key: int) -> int:
    """The slot that holds the place of `key` in `keys`, or the empty one that should."""
    slot = mixed(0, key) & (len(table) - 1)
    while table[slot] != EMPTY and keys[table[slot]] != key:
        slot = (slot + 1) & (len(table) - 1)
    return slot
