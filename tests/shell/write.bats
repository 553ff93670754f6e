#!/usr/bin/env bats
# shellcheck source=tests/shell/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

@test "text that looks like an option or a command is still text" {
    same "$(lit write -0.5)" "  -0.5"
    same "$(lit write -.5)" "   -.5"
    same "$(lit write -----)" "-----"
    same "$(lit write -- -HI-)" "-H1- "
    same "$(lit write run)" "run  "
    same "$(lit write "")" "     "
    refused "nothing to write" -d sim write
}

@test "a brightness that the chips lack is refused, in a write, a script and a stream" {
    refused "use 7 or 15" -d sim write --brightness 8 1
    refused "use 7 or 15" -d sim stream --brightness 8
    refused "--brightness" -d sim -c max7219 write --brightness 16 1
    refused "choose one" -d sim -c max7219 write --brightness 3 --dim 1
    printf 'write 1\nwrite --brightness 0 2\n' >script
    refused "script:2:" -d sim run script
    same "$(dispmc -d sim -c max7219 --json run script | query -s 'map(.display.dim)')" "[false,true]"
}

@test "thermal takes the board's chip, and says so if it has no figures for it" {
    same "$(dispmc -c max7219 --json thermal --current 40mA | query '[.banks, .max_ambient_c]')" "[8,66.6]"
    run -0 dispmc -c mc14499 thermal --current 20mA
    contains "$output" "these figures are for mc14489"
}

@test "the locale changes nothing" {
    localedef -i de_DE -f ISO-8859-1 ./de_DE
    export LOCPATH=$PWD
    same "$(env LC_ALL=de_DE printf %.1f 1)" 1,0
    for locale in C de_DE; do
        same "$(env LC_ALL=$locale dispmc -d sim --json write 25°C | query .display.text)" "25°C "
        same "$(env LC_ALL=$locale dispmc -d sim --json write --decimals 2 37.1 | query .display.text)" " 37.10"
    done
    same "$(lit write $'25\xb0C')" "25°C "
}

@test "each number option implies --number" {
    same "$(lit write --number 9.99999)" 10.000
    same "$(lit write --decimals 1 -0.04)" "   0.0"
    same "$(lit write --zero-pad -7)" -0007
    same "$(lit write --hex 48879)" " bEEF"
    same "$(lit write --decimal-mark point 1,234)" " 1234"
    same "$(lit write --number --align left -1e1)" "-10  "
    refused "ambiguous" -d sim write --number 1,234
    refused "not a number" -d sim write --number nan
}

@test "--lenient warns and shows what it can" {
    run -0 --separate-stderr dispmc -d sim --json write --lenient "HELP 12"
    same "$(field '[.display.text, (.warnings | length)]')" '["HELP ",1]'
    contains "${stderr-}" "dispmc: warning: " "cut"
    same "$(lit write --lenient 1.2345E-03)" "-----"
}

@test "--segments lights what it lists" {
    same "$(lit write --segments bc,abdegh)" "12.   "
    same "$(lit stream --segments <<<0x06,0xDB)" "12.   "
    refused "no code" -d sim write --segments ag
    refused "choose one" -d sim write --segments --hex 06
    refused "choose one" -d sim write --segments --scroll 06
}

@test "the drawing has digits, half digits and lamps, and says that it is simulated" {
    run -0 dispmc -d sim -b "$BOARDS/4.5-digits.toml" write -1999.9
    same "${lines[1]}" " _    | |_| |_| |_| |_|"
    same "${lines[2]}" "      |  _|  _|  _|. _|"
    run -0 dispmc -d sim -b "$BOARDS/4-digits-annunciators.toml" write --dim --lamp kV 1
    contains "$output" "( ) V  (*) kV" "(simulated, dim)"
}

@test "colour only on a terminal, and not under NO_COLOR" {
    contains "$(on_terminal "dispmc -d sim write 1")" $'\e[1;91m|'
    [[ $(NO_COLOR=1 on_terminal "dispmc -d sim write 1") != *$'\e'* ]]
    [[ $(dispmc -d sim write 1) != *$'\e'* ]]
}

@test "the SVG is well formed whatever the lamps are called" {
    printf '%s\n' 'format = 1' 'digits = [1]' '[[chain]]' 'chip = "mc14489"' '[lamps]' '"<b>&" = "5a"' >board.toml
    dispmc -d sim -b board.toml --svg picture.svg write --lamp '<b>&' 7.
    same "$(xmllint --xpath 'count(//*[@class="lit"])' picture.svg)" 5
    same "$(xmllint --xpath 'string(//*[local-name()="text"])' picture.svg)" '<b>&'
    run -3 dispmc -d sim --svg absent/picture.svg write 1
    run -1 dispmc -d sim:fault=stuck-low --svg failed.svg write --verify 1
    xmllint --noout failed.svg
}

@test "scroll and blink run for their count" {
    steps() {
        dispmc -d sim --json write --interval 1ms "$@" | query '[.steps[].text] | join("|")'
    }
    same "$(steps --scroll 12.34567)" "12.345|2.3456|34567"
    same "$(steps --scroll --count 2 123456)" "12345|23456|12345|23456"
    same "$(steps --blink --count 2 12345)" "12345|     |12345|     |12345"
    contains "$(steps --blink --duration 20ms 12345)$" "12345$"
    refused "only to moving text" -d sim write --count 2 1
    refused "choose one" -d sim write --scroll --blink 1
    refused "choose one" -d sim write --scroll --number 1
    refused "above zero" -d sim write --scroll --interval 0 123456
}

# bats test_tags=native
@test "a scroll that would fail later sends nothing" {
    run -2 rig-ftdi --report report.json -- dispmc write --scroll 12345678W
    same "$(reported .frame_count)" 0
}

# bats test_tags=native
@test "a signal ends motion on a whole frame with the pins idle" {
    cat >interrupt <<'END'
dispmc write --blink --count 0 --interval 1ms HELP &
moving() { (($(rigctl report | jq .frame_count) > 6)); }
eventually moving
kill "-$1" $!
wait $!
END
    for rig in rig-ftdi rig-companion; do
        run -130 "$rig" --report report.json -- bash interrupt INT
        run -143 "$rig" --report report.json -- bash interrupt TERM
        same "$(reported '[.display.text, .idle, .violations]')" '["HELP ",true,[]]'
    done
}
