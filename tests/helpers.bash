# shellcheck shell=bash
# Loaded by every bats file: puts the built programs on PATH and gives each test an empty folder.
bats_require_minimum_version 1.5.0

: "${DISPMC_SOURCE:=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)}"
: "${DISPMC_BUILD:=$DISPMC_SOURCE/build}"
export DISPMC_SOURCE DISPMC_BUILD
export PATH="$DISPMC_BUILD/tests:$DISPMC_BUILD:$DISPMC_SOURCE/tests/rig:$PATH"
unset DISPMC_DEVICE DISPMC_CHAIN DISPMC_BOARD NO_COLOR

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# same ACTUAL EXPECTED
same() {
    [[ $1 == "$2" ]] || { printf 'expected: %s\n  actual: %s\n' "$2" "$1" >&2 && false; }
}

# contains TEXT PART...
contains() {
    local part
    for part in "${@:2}"; do
        [[ $1 == *"$part"* ]] || { printf 'expected: ...%s...\n  actual: %s\n' "$part" "$1" >&2 && return 1; }
    done
}

# query ARGUMENT...: jq -cr, but with the members of objects in alphabetical order. Debian 12's jq takes ten times as
# long to start as gojq does, and would take a quarter of the suites' time.
query() {
    gojq -cr "$@" || { echo "(the query failed)" && false; }
}

# reported FILTER: a jq filter over the rig's report.json.
reported() {
    query "$1" report.json
}
