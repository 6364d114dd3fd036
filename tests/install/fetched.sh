#!/usr/bin/env bash
# Builds a C and C++ project that fetches quadrec from a local git repository, with no Fortran compiler.
source "$(dirname "$0")/common.sh"

mkdir origin
git -C "$root" ls-files -z | tar -C "$root" --null -T - -c | tar -x -C origin
git -C origin init -q -b main
git -C origin add .
git -C origin -c user.name=test -c user.email=test@localhost commit -qm "Copy the checkout"

FC=false cmake -S c_and_cpp -B build -DQUADREC_URL="file://$PWD/origin" >/dev/null
grep -q 'QUADREC_FORTRAN:BOOL=OFF' build/CMakeCache.txt || fail "a Fortran compiler was found"
cmake --build build -j 2 --target from_c from_cpp >/dev/null
prints "$root_pi" build/from_c
prints "$root_pi" build/from_cpp
[ -z "$(find build -name 'test_*' ! -name '*.py')" ] || fail "a dependency built its tests"
