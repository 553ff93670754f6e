#!/usr/bin/env bats
# Every input has a stated limit or flat memory.
# shellcheck source=tests/shell/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

# capped COMMAND: in 40 MB and 5 minutes. The sanitizers need far more address space, and get no cap on it.
# qemu-user does too, so a test that uses this is `native`.
capped() {
    [[ ${DISPMC_SANITIZE-} == ON ]] || ulimit -v 40000
    timeout 300 bash -c "$1"
}

# bats test_tags=native
@test "a long script is checked whole, and then runs, in flat memory" {
    seq -f 'write --decimals 1 %g' 0 0.01 2000 >script
    run -0 capped "dispmc -d sim -q --svg last.svg run script"
    contains "$(cat last.svg)" "Simulated display: 2000.0"
    echo 'write W' >>script
    run -2 capped "dispmc -d sim --json run script"
    contains "$output" "script:200002: cannot show"
    same "${#lines[@]}" 2
}

# bats test_tags=native
@test "a script that never ends is refused at its limit" {
    run -2 capped "dispmc -d sim run <(yes 'clear # $(printf '%01000d' 0)')"
    contains "$output" "over 256 MiB"
}

@test "a long script says so if it has nowhere to wait" {
    yes clear | head -n 300000 >script
    TMPDIR=absent run -3 dispmc -d sim run script
    contains "$output" "cannot keep a temporary file" TMPDIR
}

# bats test_tags=native
@test "a piped sigrok session is refused at its limit, or if it has nowhere to wait" {
    run -2 capped "{ printf 'PK\3\4' && cat /dev/zero; } | dispmc decode -"
    contains "$output" "1 GiB at most"
    TMPDIR=absent run -3 dispmc decode - < <(printf 'PK\3\4')
    contains "$output" "cannot keep a temporary file" TMPDIR
}

# Under qemu-user this takes minutes.
# bats test_tags=native
@test "a script may not name more JUnit files than the limit" {
    seq -f 'check --junit absent/%g.xml' 100001 >script
    run -3 bash -c 'dispmc -d sim run script >said 2>&1'
    contains "$(head -n 1 said)" "too many JUnit files"
}

# bats test_tags=native
@test "a station's records wait for a piped JUnit file in flat memory" {
    run -0 capped "seq -f SN%g 3000 | dispmc -d sim check --loop --junit /dev/fd/4 4>&1 >/dev/null | cat >all.xml"
    same "$(xmllint --xpath 'concat(count(//testcase), " ", //testsuite[last()]/testcase/@name)' all.xml)" "3000 SN3000"
}

@test "keys that hide behind the end of a string are counted too" {
    for quotes in "'''" '"""'; do
        { printf 'x = { y = %s\n#%s, ' "$quotes" "$quotes" && printf 'a.%.0s' {1..200000} && echo 'a = 1 }'; } >deep.toml
        refused "deep.toml:2: the file is nested too deeply" -d sim -b deep.toml clear
    done
    { printf '# %s\n' "$(printf '.%.0s' {1..20000})" && cat "$BOARDS/5-digits.toml"; } >dotty.toml
    same "$(lit -b dotty.toml write 1)" "    1"
}
