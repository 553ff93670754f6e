# shellcheck shell=bash
# For scripts that run inside the rig.

# seen FILTER: a jq filter over the rig's report.
seen() {
    rigctl report | jq -cr "$1"
}

# await FILTER: waits until it holds.
await() {
    local deadline=$((SECONDS + 30))
    until [[ $(seen "$1") == true ]]; do
        ((SECONDS < deadline)) || { echo "never came true: $1" >&2 && return 99; }
        sleep 0.01
    done
}

# start ARGUMENT...: runs dispmc in the background as $started, reading what is written to descriptor 7.
start() {
    mkfifo input
    dispmc "$@" <input &
    # shellcheck disable=SC2034  # for the caller
    started=$!
    exec 7>input
    rm input
}
