#!/usr/bin/env bats
load common

@test "a good board passes on every chip within four round trips" {
    for type in "${MPSSE_TYPES[@]}"; do
        run -0 rig --adapter "$type" --chain mc14489x4 -- dispmc -c mc14489x4 check
        contains "$output" PASS
        same "$(reported '[.violations, .idle, .usb.round_trips <= 4]')" '[[],true,true]'
    done
}

@test "an MC14499 chain is read back on the falling edge" {
    for type in ft232h ft2232d; do
        run -0 rig --adapter "$type" --chain mc14499x2 -- dispmc -c mc14499x2 check
        same "$(reported .violations)" '[]'
    done
}

@test "a soak reads far more than the FIFO on every chip" {
    for type in "${MPSSE_TYPES[@]}"; do
        run -0 rig --adapter "$type" -- dispmc --clock max check --soak 200ms
        same "$(reported '[.violations, .usb.bytes_in / .usb.bulk_outs > 4096]')" '[[],true]'
    done
}

@test "several fixtures get a record each" {
    run -1 --separate-stderr rig --adapter ft232h --adapter ft2232d,sim.fault=stuck-low --adapter ft4232h -- \
        dispmc check --json -d ftdi:usb=1-1 -d ftdi:usb=1-2 -d ftdi:usb=1-3
    same "$(jq -sc 'flatten | map([.adapter.model, .outcome]) | sort' <<<"$output")" \
        '[["FT2232C/D","FAIL"],["FT232H","PASS"],["FT4232H","PASS"]]'
}

@test "a board can be swapped between checks" {
    run -1 rig_script <<<'dispmc check; rigctl sim fault=loopback; dispmc check'
    contains "$output" PASS FAIL loopback
}
