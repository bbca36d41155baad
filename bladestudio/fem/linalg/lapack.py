"""The few dense routines that must run in place and without the interpreter lock.

`scipy.linalg` holds the lock, which would stall the window and idle the other cores, so these call
the same library through its Cython entry points. LAPACK reads a C-ordered array as its transpose:
its "upper" triangle is our lower one. Rows may be strided; columns may not.
"""

import ctypes
import functools
from typing import Any

import numpy as np
from scipy.linalg import cython_blas, cython_lapack

from bladestudio.core.errors import SolveError


class NotPositive(Exception):
    """A matrix that had to be positive definite is not."""


@functools.cache
def _routine(name: str, arguments: int) -> Any:
    capsule = {**cython_blas.__pyx_capi__, **cython_lapack.__pyx_capi__}[name]
    signature = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)(("PyCapsule_GetName", ctypes.pythonapi))
    pointer = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
        ("PyCapsule_GetPointer", ctypes.pythonapi)
    )
    if b"int *" not in signature(capsule):
        raise RuntimeError(f"This SciPy's {name} does not take 32-bit integers.")
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * arguments)(pointer(capsule, signature(capsule)))


def _call(name: str, *arguments: Any) -> None:
    def reference(value: Any) -> Any:
        if isinstance(value, np.ndarray):
            return value.ctypes.data
        if isinstance(value, bytes):
            return value
        return ctypes.byref(ctypes.c_double(value) if isinstance(value, float) else ctypes.c_int(value))

    _routine(name, len(arguments))(*map(reference, arguments))


def _checked(name: str, *arguments: Any) -> int:
    info = np.zeros(1, np.intc)
    _call(name, *arguments, info)
    return int(info[0])


def _prefix(matrix: np.ndarray) -> str:
    return {"float64": "d", "complex128": "z", "complex64": "c"}[matrix.dtype.name]


def _step(matrix: np.ndarray) -> int:
    return max(matrix.strides[0] // matrix.itemsize, matrix.shape[1], 1)


def cholesky(matrix: np.ndarray) -> np.ndarray:
    """Overwrite the lower triangle with L, where L Lᴴ is the matrix, and return it."""
    if _checked(_prefix(matrix) + "potrf", b"U", len(matrix), matrix, _step(matrix)):
        raise NotPositive
    return matrix


def inverse_cholesky(matrix: np.ndarray) -> np.ndarray:
    """L⁻¹ of a real matrix given by its lower triangle."""
    factor = cholesky(np.tril(matrix))
    _checked("dtrtri", b"U", b"N", len(factor), factor, _step(factor))
    return factor


def triangular_solve(factor: np.ndarray, right: np.ndarray, adjoint: bool = False) -> np.ndarray:
    """L⁻¹ right, or L⁻ᴴ right, for `right` of shape (n, k)."""
    result = np.array(right, factor.dtype, order="C")
    rows, columns = result.shape
    _call(
        _prefix(factor) + "trsm",
        *(b"R", b"U", b"C" if adjoint else b"N", b"N", columns, rows, np.ones(1, factor.dtype)),
        *(factor, _step(factor), result, _step(result)),
    )
    return result


def add_square(matrix: np.ndarray, panel: np.ndarray, scale: float) -> None:
    """matrix += scale panel panelᵀ, in the lower triangle."""
    _call("dsyrk", b"U", b"T", *panel.shape, scale, panel, _step(panel), 1.0, matrix, _step(matrix))


def subtract_product(
    matrix: np.ndarray, left: np.ndarray, right: np.ndarray, transposed: bool = True
) -> None:
    """matrix -= left rightᵀ, or left right."""
    if matrix.shape[1] < 4:  # BLAS would spend its time packing.
        matrix -= left @ (right.T if transposed else right)
        return
    _call(
        "dgemm",
        *(b"T" if transposed else b"N", b"N", *matrix.shape[::-1], left.shape[1], -1.0),
        *(right, _step(right), left, _step(left), 1.0, matrix, _step(matrix)),
    )


def times_transposed(panel: np.ndarray, lower: np.ndarray) -> None:
    """In place: panel lowerᵀ, for a lower triangular matrix."""
    _call("dtrmm", b"L", b"U", b"T", b"N", *panel.shape[::-1], 1.0, lower, _step(lower), panel, _step(panel))


def negative_count(matrix: np.ndarray) -> int:
    """How many eigenvalues of a Hermitian matrix, given by its lower triangle, are negative.

    The matrix may be overwritten.
    """
    size, factor = len(matrix), np.ascontiguousarray(matrix)
    pivots, work = np.zeros(size, np.intc), np.empty(64 * size + 1, factor.dtype)
    name = "zhetrf" if np.iscomplexobj(factor) else "dsytrf"
    _checked(name, b"U", size, factor, _step(factor), pivots, work, len(work))
    # Bunch and Kaufman's 2 × 2 pivots, marked by two negative entries, have one eigenvalue of each sign.
    return int((factor.diagonal().real[pivots > 0] < 0).sum() + (pivots < 0).sum() // 2)


def lowest_modes(stiffness: np.ndarray, mass: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The lowest eigenvalues of a complex Hermitian pencil, rising, and vectors with xᴴ K x = 1.

    It solves for 1/λ, which keeps the lowest modes accurate however stiff the rest is.
    """
    size, count = len(mass), min(count, len(mass))
    first, second = np.conj(mass, dtype=complex, order="C"), np.conj(stiffness, dtype=complex, order="C")
    values, vectors = np.empty(size), np.empty((count, size), complex)
    work = np.empty(65 * size, complex)
    found, integers, failed = (np.zeros(n, np.intc) for n in (1, 5 * size, size))
    info = _checked(
        "zhegvx",
        *(1, b"V", b"I", b"L", size, first, size, second, size, 0.0, 0.0, size - count + 1, size, 0.0),
        *(found, values, vectors, size, work, len(work), np.empty(7 * size), integers, failed),
    )
    if info > size:
        raise NotPositive
    if info:
        raise SolveError("The dense eigensolver did not converge. Try another mesh or number of modes.")
    # A direction without mass has an infinite eigenvalue.
    return 1 / np.maximum(values[:count][::-1], 1e-30 * values[count - 1]), vectors[::-1].T


def eigenvalue_range(reference: np.ndarray, matrix: np.ndarray) -> tuple[float, float]:
    """The least and the largest xᴴ matrix x / xᴴ reference x."""
    factor = cholesky(reference.copy())
    values = np.linalg.eigvalsh(triangular_solve(factor, triangular_solve(factor, matrix).conj().T))
    return float(values[0]), float(values[-1])
