#!/usr/bin/env bash
# Compiles the proof from nothing, prints each theorem with its assumptions, and fails unless there are none.
# With --coqchk, Coq's separate checker then reads the compiled proof again, and every library under it.
set -euo pipefail

readonly THEOREMS=13
here=$(cd "$(dirname "$0")" && pwd)

if [ $# -gt 0 ] && [ "$*" != --coqchk ]; then
  echo "usage: $0 [--coqchk]" >&2
  exit 2
fi

build=$(mktemp -d)
trap 'rm -rf "$build"' EXIT
cd "$build"

echo 'From mathcomp Require all_algebra algC ssrZ ring.' >Libraries.v
if ! coqc -q Libraries.v >/dev/null 2>&1; then
  echo "Coq or a library that the proof needs is missing. On Debian 12, run:" >&2
  echo "  apt-get install --no-install-recommends $(xargs <"$here/packages.txt")" >&2
  exit 2
fi
rm Libraries.*

# Loading mathcomp gives these two warnings, whatever the proof does.
compile() { coqc -q -Q . Formal -w -notation-overridden,-ambiguous-paths "$1"; }

cp -R "$here"/. .
chmod -R u+w .
# Sources only, so that nothing compiled earlier is trusted.
find . ! -type d ! -name '*.v' -delete
files=$(coqdep -Q . Formal -sort Main.v)
for file in $files; do
  echo "checking ${file#./}"
  compile "$file"
done

compile Assumptions.v | tee assumptions.txt
if [ "$(grep -cx 'Closed under the global context' assumptions.txt)" != $THEOREMS ]; then
  echo "REJECTED: a theorem rests on an assumption" >&2
  exit 1
fi

if [ $# -gt 0 ]; then
  coqchk -silent -Q . Formal Formal.Assumptions
  echo "coqchk accepts the theorems and the libraries that they load"
fi
version=$(coqc --print-version)
echo "VERIFIED by Coq ${version%% *}: the $THEOREMS theorems of Main.v, with no assumptions"
