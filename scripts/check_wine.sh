#!/usr/bin/env bash
# Runs the product as on Windows, on x86-64 Linux: Wine, conda-forge's Windows Python and the Windows wheels.
# It installs by the README's own commands, and then does what the Windows job of the GitHub workflow does.
# Arguments go to pytest, as in `scripts/check_wine.sh -k platforms`. WINE_DIR names a folder to keep and use again.
set -euo pipefail
cd "$(dirname "$0")/.."

for program in wine micromamba x86_64-w64-mingw32-ld; do
  if ! command -v $program >/dev/null; then
    echo "$program is missing; install micromamba, and Debian's wine wine64 binutils-mingw-w64-x86-64" >&2
    exit 1
  fi
done

work=$(realpath -m "${WINE_DIR:-$(mktemp -d)}")
mkdir -p "$work"
export WINEPREFIX=$work/prefix WINEDEBUG=-all LC_ALL=C.UTF-8
# No .NET, browser or debugger window; and Python's own C runtime, since Wine's lacks numpy's complex functions.
export WINEDLLOVERRIDES="mscoree,mshtml,winedbg.exe=d;ucrtbase=n,b"
unset PYTHONPATH
trap 'wineserver -k || true; [ -n "${WINE_DIR:-}" ] || rm -rf "$work"' EXIT
drive=$WINEPREFIX/drive_c

# Python under Wine takes pipes for its streams, but not files.
windows() {
  echo "> $*"
  true | wine "$@" 2>&1 | cat
}

if [ ! -f "$drive/windows/py.bat" ]; then
  windows wineboot --init
  windows winecfg -v win10
  micromamba create --yes --quiet --prefix "$drive/Python" --platform win-64 \
    --override-channels --channel conda-forge python=3.11
  # Wheels written in Rust take random numbers from a library that Wine 8 lacks; this one forwards to its forerunner.
  if [ ! -f "$drive/windows/system32/bcryptprimitives.dll" ]; then
    printf 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n' >"$work/random.def"
    x86_64-w64-mingw32-ld --shared --entry 0 -o "$drive/windows/system32/bcryptprimitives.dll" "$work/random.def"
  fi
  # As after python.org's installer, the launcher `py` is on the PATH, and python and pip are not.
  printf '@C:\\Python\\python.exe %%*\r\n' >"$drive/windows/py.bat"
fi

copy="$drive/Мої документи/tmm-report"
mkdir -p "$copy"
find "$copy" -mindepth 1 -maxdepth 1 ! -name .venv -exec rm -rf {} +
git ls-files -z --cached --others --exclude-standard | xargs -0 cp --parents --target-directory "$copy"
cd "$copy"

# The README's first commands for Windows, but for `serve`, which does not end; the smoke test starts it.
mapfile -t commands < <(awk '/^```bat/ {inside = 1; next} inside && /^```/ {exit} inside && !/ serve$/' README.md)
for command in "${commands[@]}"; do
  PYTHONIOENCODING=utf-8 windows cmd /c "$command" # as a console takes any letter, and our pipe does not
done
windows .venv/Scripts/python.exe scripts/smoke_test.py
windows .venv/Scripts/python.exe -m pip install --quiet ".[dev]"
CI=true windows .venv/Scripts/python.exe -m pytest -m system "$@"
