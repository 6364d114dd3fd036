#!/usr/bin/env bash
# Packs a finished build with CPack, unpacks it elsewhere, and uses it in every supported way.
# usage: installed.sh BUILD_FOLDER
build=$(realpath "$1")
source "$(dirname "$0")/common.sh"

cpack --config "$build/CPackConfig.cmake" -B packed >/dev/null
mkdir prefix
tar -xf packed/quadrec-*.tar.gz -C prefix --strip-components=1
prefix=$PWD/prefix
lib=$(dirname "$(find "$prefix" -name pkgconfig)")
if grep -rlF -e "$root" -e /usr/local "$lib/cmake" "$lib/pkgconfig"; then fail "the package is not relocatable"; fi
ls "$lib"/quadrec/modules/GNU-*/quadrec.{mod,f90} >/dev/null

for project in c_and_cpp fortran_only; do
  cmake -S $project -B $project/build -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
  cmake --build $project/build >/dev/null
done
for program in c_and_cpp/build/from_{c,cpp} fortran_only/build/from_{module,f77}; do prints "$root_pi" $program; done
prints quiet fortran_only/build/with_sweeps

export PKG_CONFIG_PATH=$lib/pkgconfig LD_LIBRARY_PATH=$lib LIBRARY_PATH=$lib
g++ -std=c++20 integrate.cpp $(pkg-config --cflags quadrec) -o pc_cpp
gcc -std=c99 integrate.c $(pkg-config --cflags --libs quadrec) -lm -o pc_c
gfortran integrate.f90 $(pkg-config --cflags --libs quadrec-fortran) -o pc_module
gfortran quiet_test.f90 $(pkg-config --cflags --libs quadrec-fortran) -o pc_sweeps
prints quiet ./pc_sweeps

# Nothing but the library itself on the link line.
gfortran quadint.f -lquadrec -o bare_quadint
gcc -I"$prefix/include" integrate.c -lquadrec -lm -o bare_c
for program in pc_cpp pc_c pc_module bare_quadint bare_c; do prints "$root_pi" ./$program; done
gfortran paper_main.f paper_integrand.f -lquadrec -o paper
prints "$paper_result" ./paper

for file in pc_module pc_sweeps paper $(find "$lib" -name '*.so'); do
  readelf -lW "$file" | grep -E 'GNU_STACK.* RW ' >/dev/null || fail "$file needs an executable stack"
done
for library in $(find "$lib" -name '*.so'); do
  readelf -d "$library" | grep -F "[$(basename "$library").0]" >/dev/null || fail "$library has no SONAME"
  public=' (quadrec_[a-z0-9_]*|(quadabs|mediator|quadrule|gauleg|quanc8|quadint|ip|xw)_|__quadrec_[a-z_]*_MOD_.*)$'
  if nm -D --defined-only "$library" | grep -Ev "$public"; then fail "$library exports more than it should"; fi
done
