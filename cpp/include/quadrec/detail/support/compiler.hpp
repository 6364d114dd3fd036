// What differs between compilers.
#pragma once

#include <cmath>

#if defined(__GNUC__) || defined(__clang__)
#define QUADREC_INLINE [[gnu::always_inline]]
#define QUADREC_INLINE_LAMBDA __attribute__((always_inline))
#define QUADREC_NOINLINE [[gnu::noinline]]
/// For code that runs seldom, or beside many calls of f: it is compiled once, and small.
#define QUADREC_COLD [[gnu::cold, gnu::noinline]]
#define QUADREC_PRAGMA(text) _Pragma(#text)
#define QUADREC_UNROLL(times) QUADREC_PRAGMA(GCC unroll times)
#else
#define QUADREC_INLINE
#define QUADREC_INLINE_LAMBDA
#define QUADREC_NOINLINE
#define QUADREC_COLD
#define QUADREC_UNROLL(times)
#endif

// __float128 is a type of its own, and glibc or libquadmath has its functions.
#if defined(__SIZEOF_FLOAT128__) && defined(__GLIBC__) && defined(__x86_64__)
#define QUADREC_FLOAT128 1
#define QUADREC_QUAD_SYMBOL(name) __asm__(#name "f128")
#elif defined(__SIZEOF_FLOAT128__) && defined(__MINGW64__) && !defined(__clang__)
#define QUADREC_FLOAT128 1
#define QUADREC_QUAD_SYMBOL(name) __asm__(#name "q")
#endif
