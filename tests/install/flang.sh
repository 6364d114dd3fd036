#!/usr/bin/env bash
# Links programs compiled by flang against libraries that GCC built, and builds the module with flang.
# usage: flang.sh BUILD_FOLDER...
builds=$(realpath "$@")
source "$(dirname "$0")/common.sh"
flang=${FLANG:-flang-new-19}
legacy=$root/tests/f77

$flang -O2 -w -I"$root/bindings/f77/include" -c paper_{main,integrand}.f quadint.f \
  "$legacy"/{aliasing,checks,limits,nested,own_routines,quanc8}.f
$flang -O2 -w -c "$(head -n 1 <<<"$builds")/bindings/fortran/modules/quadrec.f90"
module_tests=(arguments integrator objects parameters pure reuse rules types)
$flang -O2 -w -c checks.f90 -o module_checks.o
$flang -O2 -w -c integrate.f90 integrands.f90 module_test.f90 quiet_test.f90 quadpack.f "${module_tests[@]/%/_test.f90}"

for build in $builds; do
  link() { $flang "$@" -L"$build/lib" -Wl,-rpath,"$build/lib",--fatal-warnings -lquadrec -o program; }
  link paper_main.o paper_integrand.o
  prints "$paper_result" ./program
  link quadpack.o -lquadrec_quadpack
  prints "$root_pi" ./program
  link quadint.o
  prints "$root_pi" ./program
  for test in aliasing limits nested own_routines quanc8; do
    link $test.o checks.o
    ./program || fail "$test, compiled by flang"
  done

  openmp=$(g++ -print-file-name=libgomp.so)
  link integrate.o quadrec.o -lquadrec "$openmp"
  prints "$root_pi" ./program
  link quiet_test.o quadrec.o -lquadrec "$openmp"
  prints '^quiet$' ./program
  for test in "${module_tests[@]}"; do
    link ${test}_test.o module_checks.o quadrec.o -lquadrec "$openmp"
    ./program || fail "the module's $test test, compiled by flang"
  done
  link module_test.o integrands.o quadrec.o "$build/tests/libtest_parity.a" -lquadrec "$openmp" -lstdc++
  ./program || fail "the module's tests, compiled by flang"
  readelf -lW program | grep -E 'GNU_STACK.* RW ' >/dev/null || fail "flang's module needs an executable stack"
done
