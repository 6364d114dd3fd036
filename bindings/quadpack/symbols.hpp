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

#ifdef QUADREC_F77_SINGLE
#define QUADPACK_VARIANT single
#define QUADPACK_ROUTINE(name, NAME) QUADPACK_SYMBOL(name, NAME)
#define QUADPACK_TITLE(NAME) #NAME
#else
#define QUADPACK_VARIANT twice
#define QUADPACK_ROUTINE(name, NAME) QUADPACK_SYMBOL(d##name, D##NAME)
#define QUADPACK_TITLE(NAME) "D" #NAME
#endif

namespace quadrec::quadpack {

using f77::Function, f77::Integer, f77::Real;

}  // namespace quadrec::quadpack
