// Everything in the C++ library.
#pragma once

#include "quadrec/gauss_kronrod.hpp"
#include "quadrec/gauss_legendre.hpp"
#include "quadrec/integrate.hpp"
#include "quadrec/kramers_kronig.hpp"
#include "quadrec/multidimensional.hpp"
#include "quadrec/optimal_order.hpp"
#include "quadrec/principal_value.hpp"
#include "quadrec/quanc8.hpp"
#include "quadrec/recursive.hpp"
#include "quadrec/sweep.hpp"
#include "quadrec/vector.hpp"
#include "quadrec/version.hpp"
#include "quadrec/weighted.hpp"
