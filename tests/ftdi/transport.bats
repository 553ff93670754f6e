#!/usr/bin/env bats
# Runs transport_test.cpp inside the rig.
load ../helpers

# passes SUITE RIG_OPTION...
passes() {
    run -0 rig-ftdi --report report.json "${@:2}" -- ftdi_transport_test --gtest_brief=1 --gtest_filter="$1.*"
    [[ $output =~ PASSED\ +\]\ [1-9] ]]
    same "$(reported '[.adapters[].usb.contentions] | add')" 0
}

@test "the contract holds on an FT232H" {
    passes Contract --adapter ft232h
}

@test "the contract holds on an FT2232H" {
    passes Contract --adapter ft2232h
}

@test "the contract holds on an FT4232H" {
    passes Contract --adapter ft4232h
}

@test "the contract holds on an FT2232D" {
    passes Contract --adapter ft2232d
}

@test "long batches, signals and failures" {
    passes Once
}

@test "transports in separate threads" {
    passes Threads --adapter ft232h --adapter ft2232d --adapter ft232h
}
