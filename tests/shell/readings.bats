#!/usr/bin/env bats
# shellcheck source=tests/shell/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

# updates FILE: each text that a stream has shown so far.
updates() {
    jq -rs 'map(.display.text) | join("|")' "$1"
}

has_shown() {
    [[ $(updates shown) == "$1" ]]
}

# start ARGUMENT...: a stream that reads what is written to descriptor 7.
start() {
    mkfifo input
    dispmc -d sim --json stream "$@" <input >shown 2>errors 3>&- &
    exec 7>input
}

# finish STATUS
finish() {
    local status=0
    exec 7>&-
    wait $! || status=$?
    same "$status" "$1"
}

@test "each reading option implies --number, in write, stream and scripts" {
    same "$(lit write --field 1 '-  29.182 g')" -29.18
    same "$(lit write --unit mA '0.6 A')" "  600"
    same "$(lit write --scale 0.001 48312)" 48.312
    same "$(lit write --suffix $'\xb0C' 48.312)" 48.3°C
    same "$(lit stream --field 2 --csv <<<512,300,128)" "  300"
    same "$(lit run - <<<"write --field 1 --unit µA '0.6 mA'")" "  600"
    refused "cannot convert 'V' to 'mA'" -d sim write --field 1 --unit mA '5 V'
    refused "--decimal-mark comma" -d sim write --field 1 12,5
    refused "bad --field" -d sim stream --field 0
    refused "--scale is empty" -d sim stream --scale ''
    refused "bad --scale" -d sim stream --scale x
    refused "bad --suffix" -d sim stream --suffix g
}

@test "every recipe of the docs shows what it says" {
    recipes=0
    # shellcheck disable=SC2016  # backquotes of Markdown
    while IFS='`' read -r _ line _ options _ shown _; do
        read -ra words <<<"$options"
        text=$(lit "${words[@]}" <<<"$line")
        same "${text// /}" "$shown"
        recipes=$((recipes + 1))
    done < <(grep -P '^\|[^|`]+\| `[^|]+` \| `stream' "$DISPMC_SOURCE/docs/instruments.md")
    ((recipes >= 12))
}

@test "a meter that changes its range gives dashes, unless --unit converts" {
    printf '%s\n' 'P1: 999 mV DC' 'P1: 1.002 V DC' >lines
    run -2 --separate-stderr dispmc -d sim --json stream --field 1 <lines
    same "$(field .display.text)" -----
    contains "${stderr-}" "line 2: the unit changed from 'mV' to 'V'; convert with --unit mV"
    same "$(lit stream --field 1 --unit mV <lines)" " 1002"
}

@test "--column and --key work in write, stream and scripts, with the other number options" {
    same "$(lit write --column 3 21.5,,1013)" " 1013"
    same "$(lit write --column 2 --separator '|' --unit mA --decimals 1 'a|0.6 A')" " 600.0"
    same "$(lit write --key t --scale 0.001 '4b 01 4b 46 7f ff 05 10 e1 t=20687')" 20.687
    same "$(lit stream --key t <<<$'{"id":37,"t":17.4}\n{"id":37,"channel":1,"t":17.5}')" "  17.5"
    same "$(lit stream --key V <<<$'V: 4.90 V DC\nI: 406 mA DC\nFRAME-END')" "  4.90"
    same "$(lit run - <<<"write --key a.b --zero-pad '{\"a\":{\"b\":\"7\"}}'")" 00007
    same "$(lit run - <<<$'write --column 2 1.5,2\nwrite HELP')" "HELP "
    refused "it is empty" -d sim write --column 2 21.5,,1013
    refused "the keys are 'V'; give one of them as --key" -d sim write --key v 'V: 4.90'
    refused "cannot use --column with --key" -d sim stream --column 1 --key t
    refused "cannot use --field with --column" -d sim stream --column 1 --field 1
    refused "add --column N" -d sim stream --separator tab
    refused "--key is empty" -d sim stream --key ''
    refused "choose one" -d sim write --scroll --column 1 123456
}

# dashes PART BYTES OPTION...: a stream of those bytes ends on dashes and exit 2, and its messages have that part.
dashes() {
    run -2 --separate-stderr dispmc -d sim --json stream "${@:3}" < <(printf %b "$2")
    same "$(field .display.text | tail -n 1)" -----
    contains "${stderr-}" "$1"
}

@test "--field does not slide to another quantity" {
    for cell in '' ovf None NA unavailable ERR6; do
        dashes "choose the value with --column 2" "21.5,48,1013\n21.5,$cell,1013\n" --csv --field 2
    done
    dashes "--key t" '{"id":37,"t":17.4}\n{"id":37,"channel":1,"t":17.5}\n' --field 2
    run -0 --separate-stderr dispmc -d sim write --csv --field 2 21.5,,1013
    contains "${stderr-}" "warning: cell 2" "--column 3"
}

@test "a key that never comes is exit 2, and the others are named" {
    dashes "the key 'temp' never came: the keys are 'id', 'env.t'" '{"id":37,"env":{"t":17.4}}\n' --key temp
    dashes "never came" '' --key temp
}

@test "an illegible or half understood line gives no number" {
    balance='S\0324\0254+00\0261\02623.\02645\0240\0240\0347\0215'
    dashes "stty -F PORT cs7 parenb -parodd" "$balance\n" --field 1
    dashes "stty -F PORT cs7 parenb -parodd" "$balance\n"
    refused "even parity" -d sim write --field 1 "$(printf %b "$balance")"
    same "$(printf '21\260C\n' | lit stream --field 1)" "   21"
    same "$(printf '12 \265A\n' | lit stream --unit µA)" "   12"
    # shellcheck disable=SC2016  # NMEA's dollar
    for line in '$SDDPT,,,*7B' '2.3×10⁻⁶ A' '12:07.50 lb:oz'; do
        refused "number" -d sim write --csv --field 1 "$line"
    done
}

@test "replies may end in a zero byte, and a last line without an end is dropped" {
    same "$(printf '%s\0' 12.5 13.5 | lit stream --number)" "  13.5"
    run -0 --separate-stderr dispmc -d sim --json stream --number < <(printf '12.35\n1')
    same "$(field .display.text)" " 12.35"
    contains "${stderr-}" "line 2: '1' has no line end"
}

@test "an empty line is a missing reading only if it comes late, and in piped text it is a blank" {
    start --number
    printf '1\n\n  \n' >&7
    eventually has_shown "    1"
    sleep 0.5
    printf '\n\n' >&7
    eventually has_shown "    1|-----"
    finish 2
    contains "$(<errors)" "1 line could not be shown"
    same "$(printf '1\n\n' | lit stream)" "     "
}

@test "--stale shows dashes while the source is silent" {
    start --stale 100ms --number
    eventually has_shown "-----"
    echo 1 >&7
    eventually has_shown "-----|    1|-----"
    echo 1 >&7
    eventually has_shown "-----|    1|-----|    1|-----"
    finish 0
    same "$(query -s 'map(.stale)' shown)" "[true,null,true,null,true]"
    contains "$(<errors)" "fallen silent"
    same "$(lit stream --stale 1h <<<7)" "    7"
    refused "above zero" -d sim stream --stale 0
}

@test "--scroll goes round until the next line, and finishes the last" {
    start --scroll --interval 10ms
    echo 123456 >&7
    went_round() { [[ $(updates shown) == "12345|23456|12345|"* ]]; }
    eventually went_round
    echo AbCdEF1 >&7
    finish 0
    contains "$(updates shown)$" "|AbCdE|bCdEF|CdEF1$"
    same "$(lit stream --scroll --interval 1ms <<<88888881)" 88881
    run -2 dispmc -d sim stream --scroll <<<123456W
    refused "choose one" -d sim stream --scroll --field 1
    refused "only to scrolling" -d sim stream --interval 1s
}
