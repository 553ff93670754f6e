#!/usr/bin/env bats
# The accidents of a line, through the command. tests/unit/shifts has them by the thousand.
# shellcheck source=tests/shell/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

good() { dispmc -d sim check "$@"; }
bad() { dispmc -d sim:fault=stuck-low check "$@" || (($? == 1)); }

# counted FILTER LOG...
counted() {
    dispmc --json report "${@:2}" | query "$1"
}

@test "each test, command and output that is repeated is honoured" {
    run -1 good --dut-id A --inspect 'echo 1 >>ran' --inspect false --inspect true --log a.csv --log b.jsonl --log ./a.csv \
        --junit a.xml --junit b.xml --junit a.xml --power-on 'echo on1 >>ran' --power-on 'echo on2 >>ran' \
        --power-off 'echo off1 >>ran' --power-off 'echo off2 >>ran' --clock 2MHz --clock 250k
    contains "$output" "at 250 kHz" led-mismatch
    same "$(xargs <ran)" "on1 on2 1 off1 off2"
    same "$(grep -c FAIL a.csv b.jsonl | xargs) $(grep -c '<testcase' a.xml b.xml | xargs)" "a.csv:1 b.jsonl:1 a.xml:1 b.xml:1"
    same "$(counted '[.records, .repeated_records]' a.csv b.jsonl)" "[1,1]"
    run -3 good --power-on false --power-on 'touch on' --power-off false --power-off 'touch off'
    [[ ! -e on && -e off ]]
}

@test "a PASS that one log cannot take stays in none, and a FAIL stays in any that can" {
    run -3 good --dut-id A --log a.csv --log /dev/full
    run -3 dispmc -d sim:fault=stuck-low check --dut-id B --log a.csv --log /dev/full
    run -3 good --dut-id C --log a.csv --junit c.xml --inspect 'rm c.xml; false'
    same "$(cut -d, -f3,5 a.csv | tail -n +2 | xargs)" "A,ERROR B,FAIL C,FAIL"
}

@test "a double scan that spans two rounds is dropped, even behind a long check" {
    for slow in true 'sleep 1.1'; do
        rm -f log.csv
        run -1 dispmc -d sim -d sim:fault=stuck-low check --loop --log log.csv --power-on "$slow" <<<$'SN1\nSN2\nSN2\nSN3'
        contains "$output" "dropped a repeat of 'SN2'"
        same "$(cut -d, -f3,5 log.csv | tail -n +2 | xargs)" "SN1,PASS SN2,FAIL SN3,PASS"
    done
}

@test "a fixture can be left empty, and a round begun again" {
    run -1 dispmc -d sim -d sim:fault=stuck-low check --loop --log log.csv <<<$'B\nrestart\nA\nSKIP\nskip\nskip\nskip\nB'
    same "$(cut -d, -f3,5 log.csv | tail -n +2 | xargs)" "A,PASS B,FAIL"
    contains "$output" "fixture 2 (sim:fault=stuck-low) is left empty"
}

@test "a retest that leaves out what had failed warns, and confirms nothing until that is run" {
    printf 'format = 1\ndigits = ["a:1", "b:1"]\n' | tee both.toml >one.toml
    chain='[[chain]]\nname = "%s"\nchip = "mc14489"\nwired_back = %s\n'
    # shellcheck disable=SC2059  # the format is the variable
    printf "$chain" a true b true >>both.toml && printf "$chain" a true b false >>one.toml
    while IFS='|' read -r fault full weak advice; do
        for log in log.csv log.jsonl; do
            rm -f "$log"
            read -ra full_test <<<"$full" && read -ra weak_test <<<"$weak"
            run -1 dispmc -d "sim:fault=$fault" check --dut-id A --log "$log" "${full_test[@]/#true/false}"
            run -0 good --dut-id A --log "$log" "${weak_test[@]}"
            contains "$output" "'A' is unconfirmed" "$advice"
            same "$(counted '[.passed_finally, .unconfirmed[].reason, .failed_boards[].standing]' "$log")" \
                '[0,"weaker-retest","unconfirmed"]'
            tail -n 1 "$log" >alone
            same "$(counted .unconfirmed_boards alone)" 1
            good --dut-id A --log "$log" "${full_test[@]}"
            run -0 good --dut-id A --log "$log" "${weak_test[@]}"
            [[ $output != *unconfirmed* ]]
            same "$(counted '[.passed_finally, .unconfirmed_boards]' "$log")" "[1,0]"
        done
    done <<'END'
open-led|--inspect true||with the inspection
enable-stuck||--skip enable|without --skip enable
slow-link|--clock 3MHz|--clock 1MHz|with --clock 3000000
bit-errors,every=9000|--soak 50ms||with --soak 0.05s
bit-errors,every=9000|--soak 50ms|--soak 10ms|with --soak 0.05s
bit-errors|--sweep||with --sweep
stuck-high,chain=b|-b both.toml|-b one.toml|with chain 'b' wired back
END
}

@test "an unconfirmed board is in the station's yield, the text and the page, and in a CSV log's own columns" {
    run -1 good --dut-id '<A>' --log log.csv --inspect false
    run -0 good --loop --log log.csv <<<'<A>'
    contains "$output" "0 passed, 0 failed, 1 unconfirmed" "final 0.0 %"
    contains "$(tail -n 1 log.csv)" ',inspection,,mc14489,'
    run -0 dispmc report log.csv --html page.html
    contains "$output" "unconfirmed       1" "<A> (simulated): its retest left out the inspection"
    contains "$(<page.html)" "&lt;A&gt;" "its retest left out the inspection"
}

@test "a clock that steps back makes no old PASS the last word" {
    good --dut-id A --log s1.jsonl && bad --dut-id A --log s1.jsonl && bad --dut-id A --log s2.jsonl
    set_back='if .outcome == "FAIL" then .start_time_millis -= 1800000 else . end'
    jq -c "$set_back" s1.jsonl >stepped.jsonl
    same "$(counted '[.passed_first, .passed_finally, .failed_boards[].standing]' stepped.jsonl)" '[1,0,"failed"]'
    { head -n 1 s1.jsonl && jq -c "$set_back" s2.jsonl; } >apart.jsonl
    same "$(counted '[.passed_finally, .unconfirmed[].reason]' apart.jsonl)" '[0,"order-unknown"]'
}

@test "joined logs give the station and the report one answer, and a retest there settles it" {
    bad --dut-id A --log s1.csv && good --dut-id A --log s2.csv
    cat s2.csv s1.csv >all.csv
    same "$(counted '[.passed_first, .unconfirmed_boards]' all.csv)" "[0,1]"
    run -0 good --loop --log all.csv <<<A
    contains "$output" "attempt 3" "first pass 0.0 %, final 100.0 %"
    same "$(counted '[.passed_first, .passed_finally]' s1.csv all.csv s2.csv)" "[0,1]"
}

@test "a copy of a record is no attempt" {
    bad --dut-id A --log k.jsonl
    cat k.jsonl k.jsonl >twice.jsonl
    run -0 good --dut-id A --log twice.jsonl --max-attempts 2
    contains "$output" "attempt 2"
    same "$(sort twice.jsonl twice.jsonl | counted '[.attempts, .passed_finally, .repeated_records]' -)" "[2,1,4]"
}

@test "an id is the same with whatever a list from Windows puts around it" {
    bad --dut-id SN1 --log log.csv
    for id in $'SN1\r' $'\tSN1' $'\xef\xbb\xbfSN1' $'SN1\xe2\x80\x8b'; do
        refused "it has had 1 attempt" -d sim check --log log.csv --max-attempts 1 --dut-id "$id"
        run -2 good --log log.csv --max-attempts 1 --loop <<<$'\n'"$id"
        contains "$output" "it has had 1 attempt"
    done
    refused U+200B -d sim check --dut-id $'S\xe2\x80\x8bN1'
    refused "nothing in it can be seen" -d sim check --dut-id $'\xe2\x80\x8b'
    run -0 good --log log.csv --dut-id sn1
    contains "$output" "'sn1' differs from the earlier 'SN1' only in" "Caps Lock"
}

# after LOG ROWS COMMAND: runs the command once the log has this many lines, and the station has let go of it.
after() {
    # shellcheck disable=SC2317 # `eventually` calls it.
    has_lines() { [[ -e $1 ]] && (($(wc -l <"$1") >= $2)); }
    eventually has_lines "$1" "$2" && flock "$1" true && eval "$3"
}

@test "a note whose blanks have been changed gives no false number of an attempt" {
    run -1 dispmc -d sim:fault=stuck-low check --dut-id A --log log.csv
    dispmc -d sim check --dut-id A --log log.csv
    sed -i '2s/ /\xC2\xA0/g' log.csv
    same "$(dispmc --json report log.csv | query '[.passed_finally, .retests]')" '[1,1]'
}

@test "records that a log loses during a run are written again" {
    for loss in 'cp older log.csv' 'mv older log.csv' 'mv log.csv log.bak && cp older log.csv' 'rm log.csv' ': >log.csv'; do
        for more in C ''; do
            rm -f log.*
            run -0 good --loop --log log.csv < <(
                echo A && after log.csv 2 'cp log.csv older' && echo B && after log.csv 3 "$loss" && echo "$more"
            )
            contains "$output" "which it now has again"
            same "$(cut -d, -f3 log.csv | xargs)" "dut_id A B${more:+ C}"
        done
    done
}

@test "a log that was rotated, or saved whole by a spreadsheet, has lost nothing" {
    for change in 'mv log.csv old.csv' 'cp log.csv log.csv.1 && : >log.csv' "sed -i 's/true$/TRUE/' log.csv"; do
        rm -f ./*.csv*
        run -0 good --loop --log log.csv < <(echo A && after log.csv 2 "$change" && echo B)
        [[ $output != *lost* ]]
        same "$(counted '[.records, .repeated_records]' ./*.csv*)" "[2,0]"
    done
}

@test "records that cannot be written again are named" {
    run -3 good --loop --log log.csv < <(echo A && after log.csv 2 'echo notes >log.csv')
    contains "$output" "may have lost 1 record of this run ('A')"
}

@test "two stations that check one id at once number it under the lock, and neither PASS hides the FAIL" {
    meanwhile='dispmc -d sim:fault=stuck-low check --dut-id A --log log.jsonl || true'
    run -3 good --dut-id A --log log.jsonl --max-attempts 1 --power-on "$meanwhile"
    contains "$output" "another station gave 'A' its last attempt"
    same "$(query '"\(.outcome) \(.attempt)"' log.jsonl | xargs)" "FAIL 1 ERROR 2"
    rm log.jsonl
    run -0 good --dut-id A --log log.jsonl --power-on "$meanwhile"
    contains "$output" "attempt 2" "is unconfirmed"
}

@test "hooks work although the parent ignores SIGCHLD" {
    ignoring() { env --ignore-signal=CHLD dispmc -d sim check "$@"; }
    ignoring --power-on true --inspect 'grep -q segments' --power-off true
    run -1 ignoring --inspect false
    run -3 ignoring --power-on 'echo why; exit 7'
    contains "$output" "exited with status 7 (why)"
    run -3 ignoring --power-on 'sleep 60' --power-timeout 50ms
    contains "$output" "did not end within"
}

@test "only a check makes a JUnit file" {
    refused "--junit" write --junit w.xml check
    [[ ! -e w.xml ]]
}

@test "a report on a period counts its shift" {
    stored=$BATS_TEST_DIRNAME/format-1/log.csv
    same "$(counted .boards "$stored" --since 2026-12-20 --until 2026-12-20)" 2
    same "$(TZ=PST8 counted .boards "$stored" --local-time --since '2026-12-19 18:00' --until '2026-12-19 19:00')" 2
    run -2 dispmc report "$stored" --until 2026-12-19
    contains "$output" "no record was found in the period"
    good --dut-id A --log now.jsonl
    jq -c '.dut_id = "B" | .start_time_millis -= 9 * 3600000' now.jsonl >before.jsonl
    same "$(counted .boards now.jsonl before.jsonl --since 8h)" 1
    refused "bad --since 'monday'" report now.jsonl --since monday
}
