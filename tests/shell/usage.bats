#!/usr/bin/env bats
# What all commands share: options, variables, messages and the standard streams.
# shellcheck source=tests/shell/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

@test "options go before or after the command" {
    same "$(dispmc --json -c mc14499 write 12 -d sim | query .display.text)" "  12"
}

@test "variables fill in what the options leave open" {
    export DISPMC_DEVICE=sim DISPMC_CHAIN=mc14489x2
    same "$(dispmc --json write 1 | query .display.text)" "         1"
    same "$(lit -c mc14499 write 1)" "   1"
    export DISPMC_BOARD=$BOARDS/4.5-digits.toml
    same "$(lit write 1)" "     1"
    same "$(lit -c mc14499 write 1)" "   1"
}

@test "bad usage is exit 2 with the way out" {
    refused "no command given"
    refused "did you mean 'write'" wirte 1
    refused "did you mean '--dim'" write --dimm 1
    refused "put -- before text" write -HI-
    refused "put -- before text" -d sim write -hot
    refused "put it before" -d sim write -- -HI- --dim
    refused "--dut-id is empty" -d sim check --dut-id= --soak=1s
    refused "--dut-id has no value" -d sim check --dut-id --soak 1s
    refused "--station-id has no value" -d sim check --station-id -q
    refused "the same file" -d sim check --log x --junit x
    refused "--dim belongs to a command; put it after" -d sim --dim write 1
    refused "--dim is an option of write, not of clear" -d sim clear --dim
    refused "clear takes none; see" -d sim clear now
    refused "unknown option '-x'; see" -d sim clear -x
    refused "in quotes" write 1 2
    refused "dispmc write --help" write 1 --align
    refused "left, right, center" write 1 --align middle
    refused "--board with --chain" -b "$BOARDS/cascade.toml" -c mc14489 write 1
    refused "--digits is empty" --digits "" write 1
    refused "only check takes more" -d sim -d sim write 1
    refused "use --svg with -d sim" --svg x.svg write 1
    refused "nothing to send" raw
    refused "-d serial:PORT" -d sim flash
    refused "unknown bootloader" -d serial:absent flash --bootloader new
    refused "no script" run
}

@test "bad input is found before any adapter is looked for" {
    refused "too long" -d serial:absent write 123456
    refused "limit of 4 MHz" -d serial:absent --clock 100M write 1
    refused "limit of 4 MHz" -d serial:absent --clock 1e30 write 1
    refused "from 1 Hz" -d serial:absent --clock 0 write 1
    refused "partial byte" -d serial:absent raw 01 ABC
    refused "nothing can be read back" -d serial:absent -c mc14544 check
    refused "nothing can be read back" -d serial:absent -c mc14544 detect
    refused "not wired back" -d serial:absent -b "$BOARDS/mc14499-enables.toml" write --verify 1
}

@test "with --json an error is also an answer" {
    run -2 --separate-stderr dispmc -d sim --json write $'"\e\xff'
    same "$(field '[.command, .ok, .error.kind]')" '["write",false,"input"]'
    [[ ${stderr-} != *$'\e'* ]]
}

# bats test_tags=native
@test "success on an adapter prints nothing, and -v tells the real clock" {
    run -0 rig-ftdi -- dispmc write 1
    same "$output" ""
    run -0 rig-ftdi -- dispmc -v --clock max write 1
    contains "$output" FT232H "3.75 MHz"
}

@test "-vv logs each transfer, and what came back" {
    run -0 --separate-stderr dispmc -d sim -vv raw --read 123456800000
    contains "${stderr-}" "dispmc: CS: send 48 bits at 1 MHz: 123456800000" "dispmc: CS: read 48 bits: ${lines[0]}"
    run -0 dispmc -d sim -v -v -c cd4511 write 1
    contains "$output" "A: high" "LE1: low"
    [[ $(dispmc -d sim -v write 1 2>&1) != *send* ]]
}

@test "the command puts its own flags into the library's advice" {
    refused "or --clock max" -d sim --clock 9M write 1
    refused "--current, --rx or both" thermal
    refused "dispmc identify --lamp-test" -d sim -c mc14544 detect
}

@test "-q silences warnings and pictures, but not errors" {
    run -0 dispmc -d sim -q write --lenient 123456
    same "$output" ""
    refused "too long" -d sim -q write 123456
}

@test "what was not verified, or was counted in spite of wrong bits, gets a warning" {
    for motion in --verify "--verify --blink --interval 1ms"; do
        # shellcheck disable=SC2086  # several words
        run -0 --separate-stderr dispmc -d sim -b "$BOARDS/mixed.toml" --json write $motion 1.5
        same "$(field .warnings)" "[\"chain 'aux' is not wired back, so it is not verified\"]"
        same "${stderr-}" "dispmc: warning: $(field '.warnings[0]')"
    done
    run -0 dispmc -d sim:fault=bit-errors detect
    contains "$output" "warning: " "came back wrong" "1 chip"
}

@test "raw warns about a length that the datasheet does not list" {
    run -0 dispmc -d sim raw 0102
    contains "$output" "warning" "no transfer of 2 bytes"
    run -0 dispmc -d sim -c mc14499 raw 1234
    contains "$output" "warning" "fewer than 20 bits"
}

@test "a closed, full or broken standard output is an error and no crash" {
    for redirection in '>&-' '>/dev/full'; do
        for command in "write 1" "--json check" "--help" "--trace t.vcd write 1"; do
            run -3 bash -c "dispmc -d sim $command $redirection"
            contains "$output" "cannot write to standard output"
        done
    done
    run ! grep -q simulated t.vcd
    run -3 bash -c 'set -o pipefail; dispmc -d sim write --blink --count 0 --interval 1ms 1 | true'
    contains "$output" "Broken pipe"
    run -2 bash -c 'dispmc -d sim write 123456 2>&-'
    run -2 bash -c 'dispmc -d sim stream <&-'
}

@test "a reader that never reads cannot keep dispmc from ending on a signal" {
    mkfifo unread
    exec 7<>unread
    run ! dd if=/dev/zero of=unread bs=4096 oflag=nonblock
    dispmc -d sim --trace started.vcd write 8 >&7 2>errors 3>&- &
    eventually test -s started.vcd
    kill -TERM $!
    status=0
    wait $! || status=$?
    same "$status" 3
    contains "$(cat errors)" "cannot write to standard output"
}

@test "thermal gives the datasheet's two results, and warns past the ratings" {
    run -0 dispmc thermal --current 20mA --vdd 5.25 --vled 1.8 --rx 2k --package dip
    contains "$output" "562 mW" "51 °C" "79 °C"
    run -0 dispmc --json thermal --current 30mA --vdd 5.5 --vled 1.8 --rx 1k --package sog --anodes 4 --banks 4
    same "$(field '.max_ambient_c | round')" 93
    run -0 dispmc thermal --rx 600
    contains "$output" "warning: an Rx of 600 ohms" "±15 %"
    refused "from 1 to 8" thermal --rx 2k --anodes 9
}
