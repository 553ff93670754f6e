# shellcheck shell=bash
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/../helpers.bash"

export BOARDS=$DISPMC_SOURCE/examples/boards

# field FILTER: a jq filter over the output of the last `run`.
field() {
    query "$1" <<<"${output-}"
}

# lit ARGUMENT...: what the simulator shows after this command.
lit() {
    dispmc -d sim --json "$@" | query -s 'last.display.text'
}

# refused PART ARGUMENT...: exit 2, nothing on standard output, and a message with this part.
refused() {
    run -2 --separate-stderr dispmc "${@:2}" </dev/null
    same "${output-}" ""
    contains "${stderr-}" "dispmc: " "$1"
}

# eventually COMMAND...: tries for up to 20 s.
eventually() {
    local try
    for ((try = 0; try < 1000; try++)); do
        "$@" && return
        sleep 0.02
    done
    echo "never came true: $*" >&2
    false
}
export -f eventually

# on_terminal COMMAND: runs a shell command with its output on a pseudo-terminal.
on_terminal() {
    TERM=xterm script -qec "$1" /dev/null </dev/null
}
