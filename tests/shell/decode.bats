#!/usr/bin/env bats
# shellcheck source=tests/shell/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

# trace TEXT...: writes each in turn, with the waveform in trace.vcd.
trace() {
    printf 'write %s\n' "$@" >script
    dispmc -q -d sim --trace trace.vcd run script
}

# shown ARGUMENT...: the display's text after each period that changes it.
shown() {
    dispmc --json decode --changes "$@" | query -s 'map(select(.time_ns).display.text)'
}

# stream_from_fifo: starts a decoder that reads descriptor 4 and writes to the file out.
stream_from_fifo() {
    mkfifo live
    env --default-signal=INT dispmc decode - <live >out 3>&- &
    decoder=$!
    exec 4>live
}

@test "a period's line has its time, the simulator's display and its violations" {
    board=$BOARDS/mixed.toml
    written=$(dispmc -d sim -b "$board" --json --clock max --trace trace.vcd write --lamp RUN --number 1234.5)
    run -0 dispmc -b "$board" --json decode trace.vcd
    same "$(jq -c 'select(.chain == "aux") | .display' <<<"$output")" "$(jq -c .display <<<"$written")"
    same "$(field 'select(.time_ns) | [.register, .violations]' | tr -d '\n')" '["display",[]]["configuration",[]]["display",[]]'
    same "$(field 'select(.summary) | [.ok, .summary.pins.enable2.channel]')" '[true,"CS2"]'
}

@test "it reads all that sigrok-cli writes, and agrees with its SPI decoder" {
    trace 12.5 12.5 HELLO
    sigrok-cli -I vcd:downsample=50 -i trace.vcd -o trace.sr
    expected=$(shown trace.vcd)
    contains "$expected" '["  12.5",' '"HELL0"]'
    same "$(shown trace.sr)" "$expected"
    same "$(shown - < <(cat trace.sr))" "$expected"
    for format in vcd csv csv:time=true csv:label=channel:time=true:dedup=true; do
        same "$(sigrok-cli -i trace.sr -O "$format" | shown -)" "$expected"
    done
    same "$(sigrok-cli -i trace.sr -O csv:header=false:label=off | shown --sample-rate 20M -)" "$expected"
    same "$(dispmc --json decode trace.sr | query '.bytes // empty')" \
        "$(sigrok-cli -i trace.sr -P spi:clk=SCK:mosi=MOSI:cs=CS -A spi=mosi-transfer | cut -d: -f2 | tr -d ' ')"
}

@test "a broken rule is exit 1, and a doubtful time is not" {
    trace 12345 12345
    # shellcheck disable=SC2016  # VCD's own keywords
    sed 's/timescale 1 ns/timescale 100 ps/; 1i $comment sampled at 1 GHz $end' trace.vcd >fast.vcd
    run -1 dispmc decode fast.vcd
    contains "$output" "clock high was 50 ns, under the minimum of 125 ns" "clock high: 64 times, first at"
    run -1 dispmc --json decode --changes fast.vcd
    same "$(field .ok | uniq)" false
    same "$(field .summary.verdict | tail -1)" broken
    sigrok-cli -I vcd:downsample=50 -i trace.vcd -O vcd >slow.vcd
    run -0 dispmc decode --pins data_out=none slow.vcd
    contains "$output" "cannot tell at this sample rate" "[12345]" "doubtful about a time only"
}

@test "a doubt has its reason and its cure, and --strict makes it exit 1" {
    trace 12.5
    run -0 dispmc --json decode --strict trace.vcd
    same "$(field 'select(.summary) | [.ok, .summary.verdict, .summary.doubts]')" '[true,"clean",[]]'
    sigrok-cli -I vcd:downsample=250 -i trace.vcd -o slow.sr
    run -0 dispmc decode slow.sr
    contains "$(tr -s ' \n' ' ' <<<"$output")" "fallen between two samples; sample faster, at 8 MHz" "doubtful about the display"
    [[ $output != *12.5]* && $output != *clean* ]]
    run -1 dispmc --json decode --strict slow.sr
    same "$(field 'select(.summary) | [.ok, .summary.verdict, .summary.doubts[0].about]')" '[false,"doubtful","display"]'
}

@test "a rate may be in GHz or in samples a second" {
    trace 1
    for rate in 1GHz=1000000000 24MS/s=24000000 5000MHz=5000000000; do
        run -0 dispmc --json decode --sample-rate "${rate%=*}" trace.vcd
        same "$(field 'select(.summary).summary.sample_rate_hz')" "${rate#*=}"
    done
}

@test "a reader that leaves ends it quietly" {
    seq 3000 | sed 's/^/write /' >script
    dispmc -q -d sim --trace trace.vcd run script
    run -0 --separate-stderr bash -c 'dispmc decode trace.vcd | head -1'
    same "$stderr" ""
}

@test "the choice of pins is printed, and so is a better chain" {
    dispmc -q -d sim -c mc14489x2 --trace trace.vcd write 3.14159
    sed -i 's/SCK/D2/; s/MOSI/D0/; s/MISO/D3/; s/CS/D1/' trace.vcd
    run -0 dispmc decode trace.vcd
    contains "$output" "clock=D2,data=D0,enable=D1 (by behaviour)" "suggest -c mc14489x2"
    run -0 --separate-stderr dispmc --json decode trace.vcd
    contains "$stderr" "clock=D2,data=D0,enable=D1"
}

@test "Data Out is compared with the model" {
    dispmc -q -d sim --trace good.vcd check >/dev/null
    run -0 dispmc decode good.vcd
    contains "$output" "agrees with the model: a delay of 24 clocks" ": clean"
    dispmc -q -d sim:chips=2 --trace long.vcd raw --read 1234569ABCDEF0123456789ABCDE
    run -0 dispmc decode long.vcd
    contains "$(tr -s ' \n' ' ' <<<"$output")" "disagrees" "a delay of 48 clocks fits"
}

@test "what cannot be read, or has no frame, is exit 2" {
    trace 1
    refused "No such file" decode missing.vcd
    refused "Is a directory" decode .
    refused "no capture is named" decode
    refused "it is empty" decode -
    refused "parallel inputs" -c mc14544x2 decode trace.vcd
    refused "drives no display" --trace other.vcd decode trace.vcd
    refused "bad --sample-rate" decode --sample-rate fast trace.vcd
    run -2 dispmc decode - < <(head -30 trace.vcd)
    contains "$output" "no frame"
    echo oops >>trace.vcd
    run -2 dispmc decode trace.vcd
    contains "$output" "[    1]" "trace.vcd, line $(wc -l <trace.vcd): 'oops'"
}

@test "the device does not matter" {
    trace 1
    DISPMC_DEVICE=nonsense dispmc decode trace.vcd
    dispmc -d serial:/nowhere decode trace.vcd
}

@test "a failure to print is an error" {
    trace 1
    run -3 bash -c 'dispmc decode trace.vcd >/dev/full'
}

@test "live input is decoded as it comes, and Ctrl-C gives the summary" {
    trace 12345
    stream_from_fifo
    sed '$d' trace.vcd >&4
    eventually grep -q '\[12345\]' out
    kill -INT "$decoder"
    wait "$decoder" || status=$?
    same "$status" 130
    contains "$(<out)" "clock high" "stopped early"
}
