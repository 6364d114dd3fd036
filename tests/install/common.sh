# Sourced by the scripts beside it: moves to a scratch folder that holds copies of the users' programs.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -r "$root"/examples/*.{c,cpp,f,f90} "$root"/tests/module/*.f90 "$root"/tests/install/*/ "$scratch"
cd "$scratch"

fail() { echo "FAILED: $*" >&2; exit 1; }

# prints PATTERN COMMAND...: the command must succeed and print the pattern.
prints() {
  local pattern=$1 output
  shift
  output=$("$@") || fail "$* exited with $?"
  grep -Eq "$pattern" <<<"$output" || fail "$* printed: $output"
  echo "ok: $*"
}

root_pi='1\.77245385'
paper_result='449\.49761793307.*RawInt = +0'
