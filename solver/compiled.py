"""Array types, and the decorator for the few inner loops that NumPy cannot vectorise."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Days = NDArray[np.int8]  # One of WORKS, RESTS or FREE for each day.

RESTS, WORKS, FREE = 0, 1, -1

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Compile on first use and keep the result on disk. Other threads run meanwhile."""
    compile_with = partial(numba.njit, nogil=True, error_model="numpy")
    try:
        return cast("Function", compile_with(cache=True)(function))
    except RuntimeError:  # Numba has found no folder that it may write to.
        return cast("Function", compile_with(cache=False)(function))
