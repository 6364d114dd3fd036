// The Fortran 77 symbols and common blocks. Each is defined in a file of its own, so that a program
// can bring its own version of one without pulling ours out of the archive.
#pragma once

#include "f77/fortran_types.hpp"

#define F77_QUADREC FORTRAN_GLOBAL(quadrec, QUADREC)
#define F77_QUADABS FORTRAN_GLOBAL(quadabs, QUADABS)
#define F77_MEDIATOR FORTRAN_GLOBAL(mediator, MEDIATOR)
#define F77_QUADRULE FORTRAN_GLOBAL(quadrule, QUADRULE)
#define F77_GAULEG FORTRAN_GLOBAL(gauleg, GAULEG)
#define F77_QUANC8 FORTRAN_GLOBAL(quanc8, QUANC8)
#define F77_QUADINT FORTRAN_GLOBAL(quadint, QUADINT)
#define F77_IP FORTRAN_GLOBAL(ip, IP)
#define F77_XW FORTRAN_GLOBAL(xw, XW)

namespace quadrec::f77 {

// Compilers disagree on the padding after a block's last member: only ever access single members.
struct IpBlock {
  double eps;
  double result;
  Integer rec_max;
  Integer raw_int;
  Integer rec_cur;
};

struct XwBlock {
  static constexpr int capacity = 100;
  double x[capacity];
  double w[capacity];
  Integer n;
};

/// The strictest alignment that a Fortran compiler assumes of a common block (gfortran's, with AVX-512).
inline constexpr int common_alignment = 64;

// Weak, so that a block yields to the program's own COMMON or BLOCK DATA. On Windows a plain one does that.
#if defined(__GNUC__) && !defined(_WIN32)
#define F77_COMMON [[gnu::weak]] alignas(common_alignment)
#else
#define F77_COMMON alignas(common_alignment)
#endif

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif
extern "C" {
extern IpBlock F77_IP;
extern XwBlock F77_XW;

void F77_QUADREC(Function* fun, const Real* left, const Real* right, const Real* estimation);
void F77_QUADABS(Function* fun, const Real* left, const Real* right, const Real* estimation);
void F77_MEDIATOR(Function* fun, const Real* left, const Real* right, const Real* estimation);
Real F77_QUADRULE(Function* fun, const Real* left, const Real* right);
void F77_GAULEG(const Real* x1, const Real* x2, Real* x, Real* w, const Integer* n);
void F77_QUANC8(Function* fun, const Real* a, const Real* b, const Real* abserr, const Real* relerr,
                Real* result, Real* errest, Integer* nofun, Real* flag);
void F77_QUADINT(Function* fun, const Real* a, const Real* b, const Real* abstol, const Real* reltol,
                 Real* result, Real* errest, Integer* neval, Integer* ier);
}
#ifdef __GNUC__
#pragma GCC visibility pop
#endif

}  // namespace quadrec::f77
