"""How kernels are compiled and cached. Only this module imports numba."""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np
import platformdirs
from numpy.typing import NDArray

Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.floating[Any]]
Flags = NDArray[np.bool_]
Function = TypeVar("Function", bound=Callable[..., Any])


def _cache_folder() -> Path:
    # numba misses a change to a callee in another file, so the folder is named for all kernels.
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parent.rglob("*.py")):
        if b"@kernel" in (source := path.read_bytes()):
            digest.update(source)
    return platformdirs.user_cache_path("espalier") / "kernels" / digest.hexdigest()[:16]


os.environ.setdefault("NUMBA_CACHE_DIR", str(_cache_folder()))

import numba  # noqa: E402

# Sums may be reordered, so that loops vectorise; infinities keep their meaning.
_compile = numba.njit(
    cache=True, nogil=True, error_model="numpy", fastmath={"reassoc", "contract", "arcp", "nsz"}
)


def kernel(function: Function) -> Function:
    """Compile on first use. A kernel releases the GIL, and does not check its indices."""
    return cast(Function, _compile(function))
