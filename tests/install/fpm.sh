#!/usr/bin/env bash
# Builds what fpm would: every source under fpm.toml's source-dir, with its include-dirs and nothing generated.
source "$(dirname "$0")/common.sh"
setting() { sed -n "s/^$1 = //p" "$root/fpm.toml" | tr -d '"[],'; }
includes=$(for folder in $(setting include-dir); do echo "-I$root/$folder"; done)
sources=$root/$(setting source-dir)

mkdir objects
find "$sources" -name '*.cpp' | xargs -P "$(nproc)" -I{} sh -c 'g++ -std=c++20 "$@" -c {} -o "$(mktemp objects/XXXXXX.o)"' sh $includes
# fpm orders the modules by their use statements; here each pass compiles those that can be.
left=$(find "$sources" -name '*.f90')
for _ in 1 2 3 4 5 6 7 8; do
  left=$(for file in $left; do gfortran -fimplicit-none $includes -c "$file" -o "objects/$(basename "$file").o" 2>/dev/null || echo "$file"; done)
done
[ -z "$left" ] || fail "cannot compile $left"
ar rcs libquadrec.a objects/*.o
if nm libquadrec.a | grep -E ' T dqags_'; then fail "QUADPACK would be replaced unasked"; fi
gfortran integrate.f90 libquadrec.a $(printf -- '-l%s' $(setting link)) -o from_fpm
prints "$root_pi" ./from_fpm
