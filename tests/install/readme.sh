#!/usr/bin/env bash
# Runs the README's shell commands as written and in order, with a scratch home folder: first without
# the tests, as a user in a hurry would, and then all of them. It starts by deleting build/release.
source "$(dirname "$0")/common.sh"
commands=$(sed -n '/^```sh$/,/^```$/{/^```/!p}' "$root/README.md")
grep -q -e '--preset test' <<<"$commands" || fail "the README has no test command"
cd "$root"
diff <(sed -n '/^```text$/,/^```$/{/^```/!p}' README.md) <(grep -v '^C' examples/paper_main.f) || fail "the README misquotes the paper's program"
rm -rf build/release

for lines in "$(grep -v -e '--preset test' <<<"$commands")" "$commands"; do
  HOME=$(mktemp -d -p "$scratch") bash -euo pipefail -c "$lines" | grep -Ev '^(\[|-- )|Start +[0-9]| Passed ' | tee "$scratch/output"
  grep -Eq "$paper_result" "$scratch/output" || fail "the demo did not run the paper's program"
  prints "$paper_result" ./a.out
  rm a.out
done
