#!/usr/bin/env bats
# dispmc destroys no byte that is not its own, and no result outlives its run.
# shellcheck source=tests/shell/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

# junit FILE: its tests, failures and errors, as counted from its cases.
junit() {
    xmllint --xpath 'concat(count(//testcase), " ", count(//failure), " ", count(//error))' "$1"
}

# sample ROLE FILE: makes a file that is right for that role.
sample() {
    case $1 in
    board) cp "$BOARDS/5-digits.toml" "$2" ;;
    script) echo check >"$2" ;;
    *) dispmc -d sim check "--$1" "$2" >/dev/null ;;
    esac
}

# with_files ROLE FILE ROLE FILE: one run that uses both files.
with_files() {
    local options=() line=check script=line
    while (($# > 0)); do
        case $1 in
        log | junit) line+=" --$1 $2" ;;
        script) script=$2 ;;
        *) options+=("--$1" "$2") ;;
        esac
        shift 2
    done
    if [[ $script == line ]]; then
        # shellcheck disable=SC2086  # the line is several words
        dispmc -d sim "${options[@]}" $line
    else
        echo "$line" >"$script" && cp "$script" before
        dispmc -d sim "${options[@]}" run "$script"
    fi
}

@test "no output may be any other file of the run, by any path or link" {
    mkdir folder
    for kind in log junit trace svg; do
        for other in log junit trace svg board script; do
            [[ $kind != "$other" ]] || continue
            rm -f file soft hard
            sample "$other" file
            cp file before && ln -s file soft && ln file hard
            for alias in file folder/../file "$PWD/file" soft hard; do
                run -2 with_files "$other" file "$kind" "$alias"
                contains "$output" "the same file"
                cmp file before
            done
        done
    done
}

@test "two outputs may not be one file that does not exist yet" {
    ln -s new dangling
    for pair in "log junit" "log trace" "log svg" "junit trace" "junit svg" "trace svg"; do
        for alias in new ./new dangling; do
            run -2 with_files "${pair% *}" new "${pair#* }" "$alias"
            [[ ! -e new ]]
        done
    done
    dispmc -d sim --trace /dev/null --svg /dev/null check --log /dev/null --junit /dev/null
}

@test "an output replaces only a file of its own kind" {
    for kind in junit trace svg; do
        for other in log junit trace svg board script; do
            rm -f file && sample "$other" file && cp file before
            if [[ $kind == "$other" ]]; then
                dispmc -d sim check "--$kind" file
            else
                refused "cannot replace file" -d sim check "--$kind" file
                cmp file before
            fi
        done
    done
    echo '<?xml version="1.0"?><project><testsuite/></project>' >pom.xml
    refused "not a JUnit report" -d sim check --junit pom.xml
    sample trace kept.vcd && cp kept.vcd before
    refused "cannot replace pom.xml" -d sim --trace kept.vcd --svg pom.xml write 1
    cmp kept.vcd before
}

@test "the standard streams count as files" {
    echo 'write 1' >script
    run -2 bash -c 'dispmc -d sim --trace script run - <script'
    run -2 bash -c 'dispmc -d sim run script >>script'
    same "$(cat script)" "write 1"
    run -2 bash -c 'dispmc -d sim check --log log >log'
    run -2 bash -c 'dispmc -d sim check --log /dev/stdout >log'
    dispmc -d sim -q --svg /dev/stdout write 1 >picture.svg
    xmllint --noout picture.svg
}

@test "a clash between two lines of a script is found before the first runs" {
    printf '%s\n' 'check --log first --junit r' 'check --log r' >script
    refused "script:2: cannot use r as the log" -d sim run script
    [[ ! -e first && ! -e r ]]
}

@test "a log that nobody reads, or that is someone else's JSON, is ERROR" {
    mkfifo fifo
    run -3 dispmc -d sim check --log fifo
    contains "$output" ERROR "nothing reads from it"
    echo '{"name":"app"}' | tee package.json >before
    run -3 dispmc -d sim check --log package.json
    cmp package.json before
}

@test "a JUnit file that is deleted or emptied under a station makes ERROR" {
    for damage in "rm shift.xml" "truncate -s 0 shift.xml"; do
        rm -f log shift.xml
        run -3 dispmc -d sim check --loop --junit shift.xml --log log \
            < <(echo A && eventually test -s log && $damage && echo B)
        same "$(query .outcome log | xargs)" "PASS ERROR"
        [[ ! -s shift.xml ]]
    done
    rm -f log
    run -3 dispmc -d sim check --loop --junit shift.xml --log log < <(echo A && eventually test -s log && rm shift.xml)
    contains "$output" "changed or removed"
}

@test "a second station cannot take a JUnit file" {
    second() {
        eventually test -s log
        dispmc -d sim check --junit shift.xml >second.out 2>&1 || echo "exit $?" >>second.out
    }
    run -0 dispmc -d sim check --loop --junit shift.xml --log log < <(echo A && second && echo B)
    contains "$(cat second.out)" ERROR "another program is writing it" "exit 3"
    same "$(junit shift.xml)" "2 0 0"
}

@test "the checks of a script share a JUnit file, however many files there are" {
    { echo 'check --junit s.xml --dut-id A' && seq -f 'check --junit %g.xml' 300 && echo 'check --junit ./s.xml --dut-id B'; } >script
    (ulimit -n 200 && dispmc -d sim run script >/dev/null)
    same "$(junit s.xml), $(junit 300.xml)" "2 0 0, 1 0 0"
    head -n 1 script | sed p | dispmc -d sim run -
    same "$(junit s.xml)" "2 0 0"
}

@test "a refused check leaves an error in its JUnit file, not the earlier PASS" {
    while read -ra mistake; do
        sample junit r.xml
        run -2 dispmc -d sim check --junit r.xml "${mistake[@]}" </dev/null
        same "$(junit r.xml)" "1 0 1"
        contains "$output" "$(xmllint --xpath 'string(//error/@message)' r.xml)"
    done <<'END'
--dut-id=
--clock 9M
-d nonsense
-d sim:chips=2 -d sim:at=1
-b absent.toml
--no-such-option
--soak
--loop
END
}

@test "a script that stops before a check leaves an error in that check's JUnit file" {
    for text in 'write W\ncheck --junit r.xml' 'check --junit=r.xml --dut-id "A' 'clear\nexpect display 1\nCHECK --JUNIT r.xml'; do
        printf '%b\n' "$text" >script
        for command in 'dispmc -d sim run script' 'cat script | dispmc -d sim run -' 'dispmc -d sim -b absent run script'; do
            sample junit r.xml
            run ! bash -c "$command"
            same "$(junit r.xml)" "1 0 1"
        done
    done
    printf '%s\n' 'check --junit r.xml' 'expect display 1' 'check --junit r.xml' >script
    run -1 dispmc -d sim run script
    same "$(junit r.xml)" "2 0 1"
}

@test "not even a kill leaves the earlier PASS in a JUnit file" {
    sample junit r.xml
    printf '%s\n' 'write 1' 'sleep 1h' 'check --junit r.xml' >script
    dispmc -d sim run script >drawn 3>&- &
    eventually test -s drawn
    kill -KILL $!
    same "$(junit r.xml)" "1 0 1"
}

# bats test_tags=native
@test "after an ERROR the digits do not keep an earlier PASS" {
    for log in absent/log.csv /dev/full; do
        printf '%s\n' 'check --show-result' "check --show-result --log $log" >script
        run -3 rig-ftdi --report report.json -- dispmc run script
        same "$(reported '[any(.frames[].text; . == "PA55 "), .display.text]')" '[true,"     "]'
    done
}

@test "an expectation does not pass on a read from before one that was refused" {
    for refused_line in 'raw --read 0G' 'raw --read "01'; do
        run -2 --separate-stderr dispmc -d sim --json run - \
            < <(printf '%s\n' 'raw --read 123456800000' "$refused_line" 'expect read xxxxxx123456')
        same "$(field .ok | xargs)" "true false false"
    done
}

@test "Ctrl-C ends a shell loop, once the record is stored" {
    cat >loop <<'END'
for board in A B; do dispmc -d sim --trace started.vcd check --soak 20s --dut-id $board --log log; done
END
    cat >press.py <<'END'
import os, signal, subprocess, time
signal.signal(signal.SIGINT, signal.default_int_handler)
shell = subprocess.Popen(["bash", "loop"], start_new_session=True)
while not os.path.exists("started.vcd") and shell.poll() is None:
    time.sleep(0.01)
os.killpg(shell.pid, signal.SIGINT)
print(shell.wait(60))
END
    run -0 /usr/bin/python3 press.py
    same "${lines[-1]} $(query '.dut_id + .outcome' log | xargs)" "-2 AABORTED"
}
