#!/usr/bin/env bash
# What one call costs to compile at -O2, beside Boost's Kronrod rule. Prints a Markdown table.
set -euo pipefail
include=$(realpath "$(dirname "$0")/../../cpp/include")
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"

integrand='[p](double x) { return 1 / (p + x * x); }'
cat >quadrec.cpp <<END
#include <quadrec/quadrec.hpp>
double area(double p) { return quadrec::integrate($integrand, 0.0, 1.0).value; }
END
cat >boost.cpp <<END
#include <boost/math/quadrature/gauss_kronrod.hpp>
double area(double p) { return boost::math::quadrature::gauss_kronrod<double, 21>::integrate($integrand, 0.0, 1.0); }
END

# Prints the best time of three in milliseconds, and the size of the code in bytes.
measure() {
  for _ in 1 2 3; do
    local start=${EPOCHREALTIME/[.,]/}
    "${CXX:-g++}" -std=c++20 -O2 -I "$include" -c "$@" -o call.o
    echo "$(((${EPOCHREALTIME/[.,]/} - start) / 1000)) $(size call.o | awk 'END { print $1 }')"
  done | sort -n | sed -n 1p
}

printf '| one call of | seconds | over Boost | KB |\n|---|---|---|---|\n'
{
  echo "Boost's Kronrod rule:$(measure boost.cpp)"
  echo "quadrec, with \`QUADREC_COMPILED\`:$(measure -DQUADREC_COMPILED quadrec.cpp)"
  echo "quadrec, header-only:$(measure quadrec.cpp)"
} | awk -F: '{ split($2, m, " "); if (NR == 1) boost = m[1]
  printf "| %s | %.1f | %.2f | %.0f |\n", $1, m[1] / 1000, m[1] / boost, m[2] / 1000 }'
