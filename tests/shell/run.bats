#!/usr/bin/env bats
# shellcheck source=tests/shell/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

# bats test_tags=native
@test "every line is clocked out in order, in shared transfers" {
    seq -f 'write %g' 1000 >script
    rig-ftdi --report report.json -- dispmc run script
    same "$(reported '[.frames[1:][] | select(.bits == 8).text | gsub(" "; "") | tonumber] == [range(1; 1001)]')" true
    (($(reported .usb.bulk_outs) < 10))
}

# bats test_tags=native
@test "a file is checked whole before a pin moves, and each error has its line" {
    printf '%s\n' 'write 1' 'wirte 2' 'write 123456' 'sleep soon' 'write "1' 'stream' 'write -d sim 1' \
        'expect read 00' 'expect display 1' 'expect more' 'check --loop' 'write --help' >script
    run -2 rig-ftdi --report report.json -- dispmc run script
    contains "$output" "script:2: 'wirte' is no script command; did you mean 'write'?" "script:3: cannot show" \
        "script:4: bad sleep" "script:5: a \" is never closed" "script:6: 'stream' is no script command" \
        "script:7: '-d' holds for the whole script" "script:8: there is no read-back" "script:9: cannot expect a display" \
        "script:10: bad expectation" "script:11: cannot use --loop" "script:12: --help"
    same "$(reported .frame_count)" 0
    run -2 rig-ftdi --report report.json -- dispmc run - <script
    same "$(reported .frame_count)" 0
}

@test "what is no script is refused soon" {
    refused "No such file" -d sim run absent
    refused "Is a directory" -d sim run .
    refused "longer than 64 KiB" -d sim run /dev/zero
    run -2 dispmc -d sim run <(yes nonsense)
    same "${#lines[@]}" 20
}

@test "options do not carry over from line to line" {
    printf '%s\n' 'write --dim --lamp kV --decimals 2 1' 'write 1' >script
    run -0 dispmc -d sim -b "$BOARDS/4-digits-annunciators.toml" --json run script
    same "$(field '.display | [.text, .dim, .lamps.kV]' | xargs)" "[ 1.00,true,true] [   1,false,false]"
}

@test "a script line means what the same words mean on the command line" {
    while read -ra words; do
        same "$(echo "write ${words[*]}" | lit run -)" "$(lit write "${words[@]}")"
    done <<'END'
--decimals 1 --decimals 2 -1.5
-7 --zero-pad --align left
--align=right --dim HE
--lenient [1,2]
-- -HI-
-.5
END
    run -0 dispmc -d sim --json run - <<<'sleep 1 ms'
}

@test "expectations that hold" {
    cat >script <<'END'
write HELP  # a comment
expect display HeLp
write --lamp kV -.5
expect display -.5
expect display "  -.5"
expect lamp kV
expect lamp mA off
raw --read 123456800000 01
expect read 0xXXXXXX123456 80
END
    run -0 dispmc -d sim -b "$BOARDS/4-digits-annunciators.toml" --json run script
    same "$(field .line | xargs)" "1 2 3 4 5 6 7 8 9"
    dispmc -d sim -b "$BOARDS/4.5-digits.toml" run - <<<$'write -5\nexpect display -5'
}

@test "an expectation that fails is exit 1, and ends the script" {
    for expectation in 'display 1.2' 'display "12  "' 'display 112' 'lamp kV' 'read xxxxxx123457' 'read xxxxxx123456 xx'; do
        printf '%s\n' 'raw --read 123456800000' 'write 12' "expect $expectation" 'write 3' >script
        run -1 --separate-stderr dispmc -d sim -b "$BOARDS/4-digits-annunciators.toml" --json run script
        same "$(field .ok | xargs)" "true true false"
        contains "${stderr-}" "script:3: expected" "but it is"
    done
    run -2 dispmc -d sim run - <<<$'raw --read 01\nexpect read 0G'
    contains "$output" "not hex"
}

@test "a script reads the same however it was saved" {
    printf 'WRITE --ALIGN RIGHT 25°C\r\nSLEEP 1MS\r\nEXPECT DISPLAY 25°C' >clean
    for encoding in UTF-8 UTF-16 UTF-16LE CP1252; do
        iconv -f UTF-8 -t "$encoding" clean >saved
        same "$(lit run saved)" " 25°C"
    done
    same "$(printf '\xef\xbb\xbfwrite 1' | lit run -)" "    1"
}

# bats test_tags=native
@test "a coprocess answers each command with one line, and goes on after a failure" {
    cat >dialogue <<'END'
coproc dispmc run --json -
pid=$!
for line in 'write 1' 'write W' 'sleep 1ms' 'raw --read 01' 'expect read FF' check detect clear 'identify' 'write 2'; do
    echo "$line" >&"${COPROC[1]}"
    read -r -t 20 answer <&"${COPROC[0]}"
    jq -r '"\(.line):\(.ok)"' <<<"$answer"
done
eval "exec ${COPROC[1]}>&-"
wait "$pid"
END
    run -2 --separate-stderr rig-ftdi --report report.json -- bash dialogue
    same "$(xargs <<<"$output")" "1:true 2:false 3:true 4:true 5:false 6:true 7:true 8:true 9:true 10:true"
    same "$(reported .display.text)" "    2"
}

# bats test_tags=native
@test "without --json a pipe stops at its first bad line, after the good ones" {
    run -2 rig-ftdi --report report.json -- bash -c "printf 'write 1\nwrite W\nwrite 3\n' | dispmc run -"
    same "$(reported .display.text)" "    1"
}

# bats test_tags=native
@test "an adapter that fails ends even a coprocess, at the line that was not sent" {
    cat >dialogue <<'END'
{ echo 'write 1' && eventually test -s answers && rigctl unplug && printf 'write 2\nwrite 3\n'; } |
    dispmc run --json - >answers
END
    run -3 rig-ftdi -- bash dialogue
    same "$(query '[.line, .ok]' answers | xargs)" "[1,true] [2,false]"
}
