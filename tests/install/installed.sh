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
cmake -S requests -B requests/build -DCMAKE_PREFIX_PATH="$prefix" >/dev/null

export PKG_CONFIG_PATH=$lib/pkgconfig LD_LIBRARY_PATH=$lib LIBRARY_PATH=$lib
version=$(sed -n 's/.* version = "\(.*\)";/\1/p' "$prefix/include/quadrec/version.hpp")
pkg-config --exact-version="$version" quadrec quadrec-fortran quadrec-quadpack || fail "pkg-config's version is not $version"
g++ -std=c++20 integrate.cpp $(pkg-config --cflags quadrec) -o pc_cpp
gcc -std=c99 integrate.c $(pkg-config --cflags --libs quadrec) -lm -o pc_c
gfortran integrate.f90 $(pkg-config --cflags --libs quadrec-fortran) -o pc_module
gfortran quiet_test.f90 $(pkg-config --cflags --libs quadrec-fortran) -o pc_sweeps
prints quiet ./pc_sweeps

# The manual's recipe for another Fortran compiler.
mkdir other && (cd other && "${FLANG:-flang-new-19}" -w "$lib"/quadrec/modules/GNU-*/quadrec.f90 ../integrate.f90 \
  $(pkg-config --libs quadrec) -o from_flang)
prints "$root_pi" other/from_flang

# Nothing but the library itself on the link line.
gfortran quadint.f -lquadrec -o bare_quadint
gcc -I"$prefix/include" integrate.c -lquadrec -lm -o bare_c
for program in pc_cpp pc_c pc_module bare_quadint bare_c; do prints "$root_pi" ./$program; done
gfortran paper_main.f paper_integrand.f -lquadrec -o paper
prints "$paper_result" ./paper

gfortran quadpack.f -lquadrec_quadpack -o bare_quadpack
gfortran quadpack.f $(pkg-config --libs quadrec-quadpack) -o pc_quadpack
g++ -std=c++20 -DQUADREC_COMPILED integrate.cpp $(pkg-config --cflags --libs quadrec) -o pc_compiled
for program in bare_quadpack pc_quadpack pc_compiled; do prints "$root_pi" ./$program; done
gfortran -fdefault-real-8 -fdefault-double-8 "$root"/tests/f77/{quanc8,checks}.f -lquadrec -o promoted && ./promoted

gfortran "$root/tests/quadpack/modules.f90" $(pkg-config --cflags --libs quadrec-quadpack-module) -o by_module && ./by_module
gfortran -DIN_DOUBLE -I"$prefix/include" "$root/tests/quadpack/short_forms.F90" -lquadrec_quadpack_short_d -o short && ./short

# Each way to stand before GSL must give the same output, and another than GSL's own.
gcc gsl.c $(pkg-config --libs quadrec-gsl gsl) -o before_gsl
prints "$root_pi" ./before_gsl
gcc gsl.c -lgsl -lm -o with_gsl
[ "$(./with_gsl)" != "$(./before_gsl)" ] || fail "GSL was not replaced"
if [ -e "$lib/libquadrec_gsl.so.0" ]; then
  [ "$(LD_PRELOAD=libquadrec_gsl.so.0 ./with_gsl)" = "$(./before_gsl)" ] || fail "preloading did not replace GSL"
else
  gcc -static gsl.c -lquadrec_gsl -lgsl -lm -o all_static
  [ "$(./all_static)" = "$(./before_gsl)" ] || fail "a static GSL was not replaced"
fi

# Each of two plugins must see its own COMMON. The paper's program may not end the process.
sed -i '/^ *stop *$/Id' paper_main.f
for plugin in one two; do gfortran -shared -fPIC paper_main.f paper_integrand.f -lquadrec -o $plugin.so; done
gcc "$root/tests/install/plugins.c" -o plugins -ldl
[ "$(./plugins ./one.so ./two.so | grep -c 449.49761793307)" = 2 ] || fail "a plugin saw another's COMMON"
if [ -e "$lib/libquadrec.so.0" ]; then
  gfortran paper_main.f paper_integrand.f -l:libquadrec.so.0 -o older_binary
  prints "$paper_result" ./older_binary
fi

libraries=$(find "$lib" -name '*.so.0')
for file in pc_module pc_sweeps paper $libraries; do
  readelf -lW "$file" | grep -E 'GNU_STACK.* RW ' >/dev/null || fail "$file needs an executable stack"
done
for library in $libraries; do
  readelf -d "$library" | grep -F "[$(basename "$library")]" >/dev/null || fail "$library has no SONAME"
  public=' (quadrec_[a-z0-9_]*|gsl_integration_[a-z_]*|[a-z0-9]+_|__quadrec_[a-z_]*_MOD_.*)$'
  if nm -D --defined-only "$library" | grep -Ev "$public"; then fail "$library exports more than it should"; fi
done
