#!/usr/bin/env bats
# The station around the check: records, files, scanners and signals.
# shellcheck source=tests/shell/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

# csv FILE EXPRESSION: a Python expression over the file's `rows`.
csv() {
    /usr/bin/python3 -c "import csv, sys; rows = list(csv.DictReader(open(sys.argv[1], encoding='utf-8'))); print($2)" "$1"
}

@test "the record has OpenHTF's fields and says how it was made" {
    run -0 dispmc -d sim --json check --dut-id SN1 --station-id line-3 --seed 7 --skip ones,zeros
    same "$(field '[.dut_id, .station_id, .outcome, .outcome_details, .seed, .simulated, .clock_hz]')" \
        '["SN1","line-3","PASS",[],7,true,1000000]'
    same "$(field '[.schema_version, .adapter.kind, .skipped_phases, .phases[0].outcome]')" '[1,"sim",["zeros","ones"],"SKIP"]'
    same "$(field '.end_time_millis >= .start_time_millis and .start_time_millis > 1e12')" true
    same "dispmc $(field .tool_version)" "$(dispmc --version)"
}

@test "the seed repeats the patterns" {
    dispmc -d sim check --seed 5 --trace a.vcd
    dispmc -d sim check --seed 5 --trace b.vcd
    dispmc -d sim check --seed 6 --trace c.vcd
    cmp a.vcd b.vcd
    run ! cmp a.vcd c.vcd
}

# bats test_tags=native
@test "a missing adapter is ERROR, with a record" {
    run -3 --separate-stderr rig-ftdi --adapter none -- dispmc check --log log.jsonl --junit junit.xml
    [[ $output == ERROR* ]]
    same "$(query '[.outcome, .outcome_details[0].code]' log.jsonl)" '["ERROR","not-found"]'
    same "$(xmllint --xpath 'string(/testsuites/@errors)' junit.xml)" 1
}

@test "a barcode stays text in JSON, XML and CSV" {
    id=$'=cmd|"<a>&,\x1d\n°'
    run -1 dispmc -d sim:fault=loopback --json check --dut-id "$id" --log log.csv --junit junit.xml
    same "$(field .dut_id)" "$id"
    same "$(xmllint --xpath 'string(//testcase/@name)' junit.xml)" '=cmd|"<a>&,\x1D\x0A°'
    same "$(xmllint --xpath 'string(//failure/@type)' junit.xml)" loopback
    same "$(csv log.csv "rows[0]['dut_id'], rows[0]['code']")" "'=cmd|\"<a>&,\\x1D\\x0A° loopback"
}

# bats test_tags=native
@test "an unwritable log is found before the test" {
    dispmc -d sim check --junit junit.xml
    run -3 rig-ftdi --report report.json -- dispmc check --log absent/log.csv --junit junit.xml
    contains "$output" ERROR "cannot write the log"
    same "$(reported .frame_count)" 0
    same "$(xmllint --xpath 'string(/testsuites/@errors)' junit.xml)" 1
    run -3 --separate-stderr dispmc -d sim --json check --loop --junit absent/junit.xml <<<$'A1\nA2'
    same "$(field '[.dut_id, .outcome]')" '["","ERROR"]'
}

@test "a full disk is ERROR everywhere, and PASS does not light" {
    run -3 --separate-stderr dispmc -d sim --json check --log /dev/full --junit junit.xml --show-result
    same "$(field '[.outcome, .outcome_details[0].code, .display.text]')" '["ERROR","io","     "]'
    same "$(xmllint --xpath 'string(/testsuites/@errors)' junit.xml)" 1
    run -3 dispmc -d sim check --junit /dev/full --log log.jsonl
    same "$(query .outcome log.jsonl)" ERROR
}

@test "the JUnit file stays whole when the disk fills, and can be a pipe" {
    run -3 bash -c 'ulimit -f 4; seq 12 | dispmc -d sim check --loop --junit junit.xml'
    passed=$(grep -c ^PASS <<<"$output")
    ((passed > 1))
    same "$(xmllint --xpath 'concat(count(//testcase), "/", /testsuites/@tests)' junit.xml)" "$passed/$passed"
    same "$(seq 3 | dispmc -d sim check --loop --junit /dev/fd/4 4>&1 >/dev/null | xmllint --xpath 'count(//testcase)' -)" 3
}

@test "a board that was scanned but not yet checked is ABORTED by Ctrl-C" {
    mkfifo scanner
    dispmc -d sim -d sim check --loop --log log.jsonl <>scanner >/dev/null 2>notices 3>&- &
    printf 'A\nB\nC\nC\n' >scanner
    eventually grep -q "repeat of 'C'" notices
    kill -INT $!
    wait $! || true
    same "$(query .dut_id log.jsonl | xargs) $(query -s last.outcome log.jsonl)" "A B C ABORTED"
}

# bats test_tags=native
@test "a second Ctrl-C ends even a very slow batch, and the next write succeeds" {
    cat >impatient <<'END'
dispmc --clock 100 -c mc14489x64 check &
begun() { (($(rigctl report | jq .usb.control_transfers) > 0)); }
eventually begun
kill -TERM $! && sleep 2 && kill -TERM $!
wait $!
echo "status $?"
dispmc write 12345
END
    run -0 --separate-stderr rig-ftdi --report report.json -- bash impatient
    same "$output, $(reported .display.text)" "status 143, 12345"
}

@test "stations that share a log write whole rows, even when they are killed" {
    for log in log.csv log.jsonl; do
        stations=()
        for station in 1 2 3 4; do
            seq -f "$station-%g-x" 40 | dispmc -d sim check --loop --log "$log" >/dev/null &
            stations+=($!)
            seq 1000000 | timeout -s KILL "0.$station" dispmc -d sim check --loop --log "$log" >/dev/null || true
        done
        wait "${stations[@]}"
        dispmc -d sim check --log "$log"
    done
    same "$(csv log.csv "sum(r['dut_id'].endswith('x') for r in rows), {r['simulated'] for r in rows}")" "160 {'true'}"
    same "$(jq -s 'map(select(.dut_id | endswith("x"))) | length' log.jsonl)" 160
}

@test "--loop checks a board for each id and gives the yield" {
    printf '\xef\xbb\xbfA1\r\n\r\n A2 \rA3' >ids
    run -1 dispmc -d sim -d sim:chips=2 check --loop --junit junit.xml <ids
    contains "$output" "PASS  A1 " "FAIL  A2 " "PASS  A3 " "3 boards: 2 passed, 1 failed, 0 not judged; yield 66.6 %"
    same "$(xmllint --xpath 'concat(/testsuites/@tests, /testsuites/@failures)' junit.xml)" 31
    run -0 --separate-stderr dispmc -d sim --json check --loop <ids
    same "$(field .dut_id | xargs)" "A1 A2 A3"
    contains "${stderr-}" "yield 100.0 %"
}

@test "--loop without an id, or with an endless one, is no pass" {
    refused "no board was checked" -d sim check --loop
    run -2 dispmc -d sim check --loop < <(printf '%070000d\nA1\n' 0)
    contains "$output" "too long for an id" "PASS  A1"
}

# bats test_tags=native
@test "--loop goes on after the adapter was unplugged" {
    cat >scan <<'END'
logged() { [[ -e log && $(wc -l <log) == "$1" ]]; }
{
    echo A1 && eventually logged 1 && rigctl unplug
    echo A2 && eventually logged 2 && rigctl plug
    echo A3
} | dispmc check --loop --log log
END
    run -3 rig-ftdi -- bash scan
    same "$(query .outcome log | xargs)" "PASS ERROR PASS"
}

@test "several fixtures give a record each, and the worst status" {
    run -3 --separate-stderr dispmc --json -d sim -d serial:absent -d sim:fault=stuck-low check --dut-id A --dut-id B --dut-id C
    same "$(field '.dut_id + .outcome' | xargs)" "APASS BERROR CFAIL"
    refused "one --dut-id for each" -d sim -d sim check --dut-id A
    refused "several devices" -d sim -d sim check --trace t.vcd
    refused "leave one out" -d sim check --loop --dut-id A
    refused "unknown key" -d sim:speed=1 check
}

# bats test_tags=native
@test "Ctrl-C is ABORTED and leaves the pins idle" {
    cat >interrupt <<'END'
dispmc check --soak 1h --log log.jsonl &
soaking() { (($(rigctl report | jq .frame_count) > 9)); }
eventually soaking
kill -INT $!
wait $!
END
    for rig in rig-ftdi rig-companion; do
        run -130 "$rig" --report report.json -- bash interrupt
        [[ $output == ABORTED* ]]
        same "$(reported '[.display.text, .idle, .violations]')" '["     ",true,[]]'
    done
    same "$(query .outcome log.jsonl | xargs)" "ABORTED ABORTED"
}

@test "a soak has a progress bar on a terminal only, and gives the bound" {
    contains "$(on_terminal "dispmc -d sim check --soak 50ms")" "] 100 %"
    run -0 dispmc -d sim check --soak 50ms
    contains "$output" "0 errors" "95 % confidence"
    [[ $output != *"100 %"* ]]
}

@test "a board that cannot spell the result shows eights or dashes" {
    same "$(lit -c mc14499 check --show-result)" 8888
    run -1 dispmc -d sim:fault=stuck-low -c mc14499 --json check --show-result
    same "$(field .display.text)" "----"
    refused "no digits" -d sim -b "$BOARDS/25-lamps.toml" check --show-result
}
