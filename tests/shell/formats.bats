#!/usr/bin/env bats
# The files in format-1 stand for what users have stored. They must keep working, so they never change.
# shellcheck source=tests/shell/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

stored=$BATS_TEST_DIRNAME/format-1

@test "a stored board file and script still run" {
    same "$(lit -b "$stored/board.toml" run "$stored/script.dispmc")" "-1234.5 "
}

@test "stored logs take new rows and keep their old ones" {
    for log in log.csv log.jsonl; do
        cp "$stored/$log" .
        dispmc -d sim check --log "$log"
        head -n -1 "$log" | cmp - "$stored/$log"
    done
}

@test "a record still has every field that a stored one has" {
    fields() {
        jq -r 'paths | map(strings) | join(".")' | sort -u
    }
    run -1 dispmc -d sim:fault=enable-stuck check --log log.jsonl
    same "$(comm -23 <(fields <"$stored/log.jsonl") <(fields <log.jsonl))" ""
}
