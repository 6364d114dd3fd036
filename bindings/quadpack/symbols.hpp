// The names of QUADPACK's symbols. Each is defined in a file of its own, so that a program can bring its own
// version of one without pulling ours out of the archive.
#pragma once

#include "f77/fortran_types.hpp"

// A build that compiles every file, as fpm's does, must not replace a program's QUADPACK unasked.
#ifdef QUADREC_QUADPACK
#define QUADPACK_SYMBOL(name, NAME) FORTRAN_GLOBAL(name, NAME)
#else
#define QUADPACK_SYMBOL(name, NAME) quadrec_unused_##name
#endif

// The short forms keep the names of single precision, in either.
#if defined(QUADREC_F77_SINGLE) || defined(QUADREC_QUADPACK_SHORT)
#define QUADPACK_ROUTINE(name, NAME) QUADPACK_SYMBOL(name, NAME)
#define QUADPACK_TITLE(NAME) #NAME
#else
#define QUADPACK_ROUTINE(name, NAME) QUADPACK_SYMBOL(d##name, D##NAME)
#define QUADPACK_TITLE(NAME) "D" #NAME
#endif

#ifdef QUADREC_QUADPACK_SHORT
#define QUADPACK_SHORT_FORM(name, NAME) QUADPACK_SYMBOL(name, NAME)
#else
#define QUADPACK_SHORT_FORM(name, NAME) quadrec_unused_short_##name
#endif

// A program may link several variants.
#if defined(QUADREC_QUADPACK_SHORT) && defined(QUADREC_F77_SINGLE)
#define QUADPACK_VARIANT short_single
#elif defined(QUADREC_QUADPACK_SHORT)
#define QUADPACK_VARIANT short_twice
#elif defined(QUADREC_F77_SINGLE)
#define QUADPACK_VARIANT single
#else
#define QUADPACK_VARIANT twice
#endif

namespace quadrec::quadpack {

using f77::Function, f77::Integer, f77::Real;

/// The short forms print nothing, and check less.
#ifdef QUADREC_QUADPACK_SHORT
constexpr bool is_short_form = true;
#else
constexpr bool is_short_form = false;
#endif

}  // namespace quadrec::quadpack
