"""Checks of the caller's numbers, so that a mistake is refused by its name."""

import operator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]


def to_float(value: Any, name: str) -> float:
    """An array of one element counts as a number, since solvers hand their unknown over so."""
    if isinstance(value, (float, int)):
        return float(value)
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()
    if isinstance(value, (str, bytes, complex, np.complexfloating, np.ndarray)) or not hasattr(value, "__float__"):
        raise TypeError(f"{name} must be a real number, not {type(value).__name__}")
    return float(value)


def real(value: Any, name: str) -> float:
    number = value if type(value) is float else to_float(value, name)
    if number != number:
        raise ValueError(f"{name} is NaN")
    return number


def not_negative(value: Any, name: str) -> float:
    number = real(value, name)
    if number < 0:
        raise ValueError(f"{name} must not be negative, but is {number}")
    return number


def whole(value: Any, name: str, least: int = 0) -> int:
    """Takes 1e6 as well as 1000000."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, not {value!r}") from None
    if number < least:
        raise ValueError(f"{name} must be at least {least}, but is {number}")
    return number


def to_floats(values: Any, name: str) -> Array:
    """A contiguous copy, of the same shape."""
    array = np.asarray(values)
    if array.dtype.kind in "biuf":
        return array.astype(np.float64, order="C")
    return np.array([to_float(value, f"each of {name}") for value in array.flat]).reshape(array.shape)


def reals(values: Any, name: str) -> Array:
    """A sequence of numbers, of which none is NaN. One number counts as a sequence of one."""
    array = np.atleast_1d(to_floats(values, name))
    if array.ndim != 1:
        raise ValueError(f"{name} must be a sequence of numbers, but has the shape {array.shape}")
    if np.isnan(array).any():
        raise ValueError(f"{name} holds a NaN")
    return array


def corners(low: Any, high: Any, names: tuple[str, str]) -> tuple[Array, Array]:
    """Two opposite corners of a box."""
    first, second = reals(low, names[0]), reals(high, names[1])
    if not 0 < first.size == second.size:
        raise ValueError(f"{' and '.join(names)} must have one length above 0, not {first.size} and {second.size}")
    return first, second
