"""How kernels are compiled and cached. Only this module imports numba."""

import hashlib
import os
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
import platformdirs
from numpy.typing import NDArray
from threadpoolctl import ThreadpoolController

Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.floating[Any]]
Flags = NDArray[np.bool_]
Function = TypeVar("Function", bound=Callable[..., Any])


def _cache_folder() -> Path:
    # numba misses a change to a callee in another file, so the folder is named for all kernels.
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        if b"@kernel" in (source := path.read_bytes()):
            digest.update(source)
    base = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_path("espalier") / "kernels"
    return Path(base) / digest.hexdigest()[:16]


_CACHE = str(_cache_folder())

# Sums may be reordered, so that loops vectorise; infinities keep their meaning.
_compile = numba.njit(
    cache=True, nogil=True, error_model="numpy", fastmath={"reassoc", "contract", "arcp", "nsz"}
)


def kernel(function: Function) -> Function:
    """Compile on first use. A kernel releases the GIL, and does not check its indices."""
    # numba reads the setting as it wraps a function, so other users of numba keep their own.
    config: Any = numba.config
    theirs, config.CACHE_DIR = config.CACHE_DIR, _CACHE
    try:
        return cast(Function, _compile(function))
    finally:
        config.CACHE_DIR = theirs


@cache
def _blas() -> Any:
    import scipy.linalg  # noqa: F401 - numba multiplies with SciPy's copy of BLAS

    return ThreadpoolController().select(user_api="blas")


def one_thread() -> AbstractContextManager[object]:
    """Matrices this small lose time to threads, which would also make sums vary."""
    return cast(AbstractContextManager[object], _blas().limit(limits=1))
