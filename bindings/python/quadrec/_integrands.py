"""What an integrand may be, and what it may return."""

import _ctypes
import ctypes
import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arguments import Array, to_float

# A callable, a ctypes function, or SciPy's LowLevelCallable, which is a tuple.
Integrand: TypeAlias = Callable[..., Any] | tuple[Any, ...]


class Compiled(NamedTuple):
    """A C function. The extension reads the first four fields by their places."""

    address: int
    data: int
    takes_an_array: bool
    takes_data: bool
    owner: object  # keeps the code alive


# Whether each takes an array, and whether it takes the user's data.
_SIGNATURES = {
    "double (double)": (False, False),
    "double (double, void *)": (False, True),
    "double (int, double *)": (True, False),
    "double (int, double *, void *)": (True, True),
}
_CTYPES_SIGNATURES: dict[tuple[object, ...], str] = {
    (ctypes.c_double,): "double (double)",
    (ctypes.c_int, ctypes.POINTER(ctypes.c_double)): "double (int, double *)",
    (ctypes.c_int, ctypes.c_double): "double (int, double *)",  # as programs written for SciPy declare it
}


def prepare(f: Any, args: tuple[Any, ...], coordinates: int) -> tuple[Callable[..., Any] | Compiled, tuple[Any, ...]]:
    """f and `args`, as the extension takes them. f is to get so many numbers before `args`."""
    if isinstance(f, _ctypes.CFuncPtr):
        signature = _CTYPES_SIGNATURES.get(tuple(f.argtypes or ())) if f.restype is ctypes.c_double else None
        if signature is None:
            raise ValueError(
                "a ctypes integrand needs the restype c_double, and the argtypes (c_double,) or "
                "(c_int, POINTER(c_double))"
            )
        address, data = ctypes.cast(f, ctypes.c_void_p).value or 0, 0
        if address == 0:
            raise ValueError("the integrand is a null pointer")
        if signature == "double (double)" and f._flags_ & _ctypes.FUNCFLAG_PYTHONAPI:
            return f, args  # it has asked to keep the GIL
    elif callable(f):
        return f, args
    elif isinstance(f, tuple) and len(f) > 0 and type(tuple.__getitem__(f, 0)).__name__ == "PyCapsule":
        signature, address, data = _core.open_capsule(tuple.__getitem__(f, 0))
        if signature not in _SIGNATURES:
            raise ValueError(f"the integrand's signature is {signature!r}, which is none of {list(_SIGNATURES)}")
    else:
        raise TypeError(f"the integrand must be callable, not {type(f).__name__}")
    takes_an_array, takes_data = _SIGNATURES[signature]
    if not takes_an_array and coordinates + len(args) > 1:
        raise TypeError(f"the integrand is {signature}, but would be given {coordinates + len(args)} numbers")
    return Compiled(address, data, takes_an_array, takes_data, f), tuple(to_float(x, "each of args") for x in args)


class Widen(BaseException):
    """f has returned more than the run has room for, so that must start again. It never reaches the caller."""

    def __init__(self, form: "Form", calls: int) -> None:
        self.form, self.calls = form, calls


class Form(NamedTuple):
    """What f is taken to return at a point. The extension reads the first two fields by their places."""

    shape: tuple[int, ...] = ()
    is_complex: bool = False
    may_be_complex: bool = True
    may_be_an_array: bool = True

    @property
    def width(self) -> int:
        """The real numbers in a value."""
        return math.prod(self.shape) * (2 if self.is_complex else 1)

    def rows(self, returned: Any, count: int | None, calls: int) -> NDArray[Any] | None:
        """What f has returned, with a contiguous row for each point. The extension calls this.

        `count` is the size of the batch, if f is vectorised. The answer is None if f gave one number for several
        points.
        """
        values = self._numbers_in(returned)
        if count is None or values.ndim == 0:
            if count is not None and count > 1:
                return None
            values = values[..., np.newaxis]
        elif values.shape[-1] != count:
            raise ValueError(
                f"a vectorized integrand was given {count} points, and returned the shape {values.shape}: "
                "the last axis must have an entry for each point"
            )
        shape, points = values.shape[:-1], values.shape[-1]
        if not self.may_be_an_array and shape != ():
            if values.size != points:
                raise TypeError(f"the integrand must return one number, not an array of the shape {shape}")
            shape, values = (), values.reshape(points)
        if values.size == 0:
            raise ValueError("the integrand returned an empty array")
        if shape != self.shape and shape != () and self.shape != ():
            raise ValueError(f"the integrand returned the shape {self.shape} at one point, and {shape} at another")
        is_complex = self.is_complex or (self.may_be_complex and values.dtype.kind == "c")
        if (shape or self.shape, is_complex) != (self.shape, self.is_complex):
            raise Widen(self._replace(shape=shape or self.shape, is_complex=is_complex), calls)
        rows = np.empty((points, math.prod(self.shape)), np.complex128 if is_complex else np.float64)
        rows[:] = values.reshape(-1, points).T
        return rows

    def _numbers_in(self, returned: Any) -> NDArray[Any]:
        # NumPy's own complex numbers get its ComplexWarning instead, as they do in SciPy.
        if type(returned) is complex and not self.may_be_complex:
            raise TypeError("the integrand must be real here, but returned a complex number")
        if type(returned) is not np.ndarray and hasattr(returned, "filled"):
            returned = (returned * 1.0).filled(np.nan)  # a masked array holds anything under its mask
        values = np.asarray(returned)
        if values.dtype.kind in "biufc":
            return values
        return np.array([_number(value) for value in values.flat]).reshape(values.shape)

    def value_of(self, parts: Array) -> Any:
        """Puts real numbers together again, `width` at a time along the last axis."""
        numbers = np.ascontiguousarray(parts).view(np.complex128) if self.is_complex else parts
        value = numbers.reshape(parts.shape[:-1] + self.shape)
        return value if value.ndim > 0 else value.item()

    def errors_of(self, parts: Array) -> Array | None:
        """The error of each component, from those of the components or of their two parts."""
        if self.shape == ():
            return None
        are_halves = parts.shape[-1] > math.prod(self.shape)
        errors = np.hypot(parts[..., 0::2], parts[..., 1::2]) if are_halves else parts
        return errors.reshape(parts.shape[:-1] + self.shape)


def _number(value: Any) -> complex:
    """From a type that NumPy does not know, such as a Fraction or one of mpmath's."""
    if not hasattr(value, "__complex__"):
        return to_float(value, "the integrand's value")
    number = complex(value)
    return number if number.imag != 0 else number.real


ANYTHING = Form()
NUMBER = Form(may_be_an_array=False)
REAL = Form(may_be_complex=False, may_be_an_array=False)
