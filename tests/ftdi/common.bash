# shellcheck shell=bash
load ../helpers

# shellcheck disable=SC2034 # For the files that load this one.
MPSSE_TYPES=(ft232h ft2232h ft4232h ft2232d)

# rig OPTION... -- COMMAND...: leaves report.json.
rig() {
    rig-ftdi --report report.json "$@"
}

# rig_script OPTION... <SCRIPT: runs the script inside the rig; any command that fails ends it.
rig_script() {
    cat >script.bash
    rig "$@" -- bash -e script.bash </dev/null
}

# await FILTER: inside a rig, waits until a jq filter over its report is true.
await() {
    local deadline=$((SECONDS + 30))
    until rigctl report | LD_PRELOAD='' jq -e "$1" >/dev/null; do
        ((SECONDS < deadline)) || { echo "never true: $1" >&2 && return 1; }
        sleep 0.01
    done
}

# foreign SCENARIO [ARGUMENT]...: inside a rig, runs another program than dispmc on the adapter.
foreign() {
    /usr/bin/python3 "$DISPMC_SOURCE/tests/ftdi/foreign.py" "$@"
}

export -f await foreign same contains

# lit TEXT: the board shows this, no rule was broken, and the pins are idle.
lit() {
    same "$(reported '[.display.text, .violations, .idle, .usb.contentions]')" "[\"$1\",[],true,0]"
}
