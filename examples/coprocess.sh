#!/usr/bin/env bash
# A bench test in the shell, for one MC14489B that is wired back. The adapter is opened once.
#
#   DISPMC_DEVICE=sim ./coprocess.sh
set -eu

coproc DISPMC { dispmc run --json -; }
dispmc_pid=$!

# Sends one command, and leaves its JSON answer in $answer.
ask() {
    printf '%s\n' "$1" >&"${DISPMC[1]}"
    read -r -t 10 answer <&"${DISPMC[0]}"
}

must() {
    ask "$1"
    [[ $answer == *'"ok":true'* ]] || { echo "failed: $1" >&2 && exit 1; }
}

must "check"
for volts in 0.5 3.3 4.9876; do
    must "write --verify --decimals 2 $volts"
done
must "write donE"

to_dispmc=${DISPMC[1]}
exec {to_dispmc}>&-
wait "$dispmc_pid"
echo "the display board works"
