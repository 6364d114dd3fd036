"""Adaptive numerical integration that needs no hints, and says so when it has not succeeded.

`quad`, `dblquad`, `tplquad`, `nquad` and `quad_vec` stand in for those of `scipy.integrate`. The rest have the names of
the C++ library. Start with `integrate`, which describes the integrands and options that they all take.
"""

from . import _core
from ._boxes import integrate_box, integrate_box_log
from ._interval import Integrator, integrate, integrate_log
from ._nquad import dblquad, nquad, tplquad
from ._quad import quad
from ._quad_vec import quad_vec
from ._results import IntegrationWarning, Panel, Result, Results, Status
from ._rules import FixedRule, TailoredRule, gauss_rule, tailored_rule
from ._tables import Antiderivative, antiderivative, cumulative
from ._task import Options
from ._weights import (
    BesselJ,
    Cosine,
    EndPowers,
    Fourier,
    Sine,
    SphericalBessel,
    hilbert,
    integrate_weighted,
    principal_value,
)

__version__ = _core.version
__all__ = [
    "Antiderivative",
    "BesselJ",
    "Cosine",
    "EndPowers",
    "FixedRule",
    "Fourier",
    "IntegrationWarning",
    "Integrator",
    "Options",
    "Panel",
    "Result",
    "Results",
    "Sine",
    "SphericalBessel",
    "Status",
    "TailoredRule",
    "antiderivative",
    "cumulative",
    "dblquad",
    "gauss_rule",
    "hilbert",
    "integrate",
    "integrate_box",
    "integrate_box_log",
    "integrate_log",
    "integrate_weighted",
    "nquad",
    "principal_value",
    "quad",
    "quad_vec",
    "tailored_rule",
    "tplquad",
]
