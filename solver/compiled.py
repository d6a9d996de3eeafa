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
Ints32 = NDArray[np.int32]
Days = NDArray[np.int8]  # For each day, the place of its letter in `Problem.letters`.

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Compile on first use and keep the result on disk. Other threads run meanwhile."""
    return _compile(function)


def inner_loop(function: Function) -> Function:
    """As `compiled`, for a function that allocates nothing.

    It counts no references to arrays. Threads that share an array would queue for its count.
    """
    return _compile(function, _nrt=False)


def _compile(function: Function, **options: bool) -> Function:
    compile_with = partial(numba.njit, nogil=True, error_model="numpy", **options)
    try:
        return cast("Function", compile_with(cache=True)(function))
    except RuntimeError:  # Numba has found no folder that it may write to.
        return cast("Function", compile_with(cache=False)(function))
