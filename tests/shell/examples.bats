#!/usr/bin/env bats
# shellcheck source=tests/shell/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

examples=$DISPMC_SOURCE/examples

@test "the station script keeps a log and tells good boards from bad" {
    run -0 rig-ftdi --report report.json -- "$examples/station.sh" records <<<$'A1\nA2'
    contains "$output" "yield 100.0 %" "Every board passed."
    same "$(reported .display.text)" "PA55 "
    run -1 rig-ftdi --sim fault=enable-stuck -- "$examples/station.sh" records <<<A3
    same "$(cat records/*.csv | grep -v ^schema | cut -d, -f3,5 | xargs)" "A1,PASS A2,PASS A3,FAIL"
    run -3 rig-ftdi --adapter none -- "$examples/station.sh" records <<<A4
}

@test "the bench script runs" {
    rig-companion --report report.json -- dispmc run "$examples/bench.dispmc"
    same "$(reported .display.text)" "°C 25"
}

@test "the shell coprocess passes a good board and fails a bad one" {
    rig-ftdi --report report.json -- "$examples/coprocess.sh"
    same "$(reported .display.text)" "donE "
    run -1 env DISPMC_DEVICE=sim:fault=stuck-high "$examples/coprocess.sh"
}

@test "the pytest example passes a good board and fails a bad one" {
    pytest=(/usr/bin/python3 -B -m pytest -q -p no:cacheprovider "$examples/test_display.py")
    run -0 env DISPMC_DEVICE=sim "${pytest[@]}"
    contains "$output" "5 passed"
    run -0 rig-companion -- "${pytest[@]}"
    run -1 env DISPMC_DEVICE=sim:fault=loopback "${pytest[@]}"
}
