#!/usr/bin/env bats
# Every command must do the same on every transport. TRANSPORT is sim, ftdi or companion, or for the
# Arduino sketch uno, mega or pico.
# shellcheck source=tests/shell/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

case $TRANSPORT in
uno | mega) RIG=(rig-companion --sketch "$TRANSPORT") ;;
pico) RIG=(rig-sketch) ;;
*) RIG=("rig-$TRANSPORT") ;;
esac

# Whether a trace ends with every Enable and LE high, and every LD low.
ends_idle() {
    awk '$1 == "$var" && $5 ~ /^(CS|L[DE])/ { idle[$4] = $5 !~ /^LD/ }
        /^[01]/ { level[substr($0, 2)] = substr($0, 1, 1) }
        END { for (code in idle) { seen++; busy += level[code] != idle[code] }; print seen && !busy ? "true" : "false" }'
}

# drive BOARD SIM_SETTINGS ARGUMENT...: runs dispmc --json against that board (a chain or a file), leaves
# what is lit in report.json, and fails with 99 if a timing rule was broken or the pins are not idle.
drive() {
    local board=(--chain "$1") status=0
    [[ $1 != *.toml ]] || board=(--board "$1")
    if [[ $TRANSPORT == sim ]]; then
        dispmc -d "sim:$2" "${board[@]}" --json --trace bus.vcd "${@:3}" >answers.json || status=$?
        # shellcheck disable=SC2016 # The variable is the query's.
        query -s --argjson idle "$(ends_idle <bus.vcd)" \
            '{display: last.display, violations: map(.. | strings | select(test("bad timing"))), idle: $idle}' \
            answers.json >report.json
    else
        "${RIG[@]}" "${board[@]}" --sim "$2" --report report.json -- \
            dispmc "${board[@]}" --json "${@:3}" >answers.json || status=$?
    fi
    same "$(reported '[.violations, .idle]')" '[[],true]' || status=99
    return "$status"
}

# board_file NAME: the path of a shipped board file, or of a copy with a Pico's names for its pins.
board_file() {
    [[ $TRANSPORT == pico ]] || { echo "$BOARDS/$1.toml" && return; }
    sed -E 's/"D9"/"GP15"/; s/"D([0-9])"/"GP\1"/g; s/"A([0-3])"/"GP1\1"/g' "$BOARDS/$1.toml" >"$1.toml" && echo "$1.toml"
}

answered() {
    query "$1" answers.json
}

@test "the simulator's pins are judged by its trace" {
    dispmc -d sim --trace whole.vcd write 1
    same "$(ends_idle <whole.vcd) $(head -n 40 whole.vcd | ends_idle)" "true false"
}

@test "write lights each kind of chip from any power-up state" {
    for seed in 1 2 3; do
        drive mc14489 "seed=$seed" write --dim HELLO
        same "$(reported '.display | [.text, .dim, .segments[0]]')" '["HELL0",true,"bcefg"]'
        drive mc14489x3 "seed=$seed" write --reset "HELP 3.141592653"
        same "$(reported .display.text)" "HELP 3.141592653"
        drive mc14499x3 "seed=$seed" write 1.23456789012
        same "$(reported .display.text)" "1.23456789012"
        drive mc14543x4 "seed=$seed" write "6 90"
        same "$(reported .display.text)" "6 90"
        drive mc14511x4 "seed=$seed" write "6 90"
        same "$(reported .display.text)" "6 90"
        drive mc14544x4 "seed=$seed" write "4 20"
        same "$(reported .display.text)" "4 20"
        drive max7219x2 "seed=$seed" write "Gate 1.2.3 -0.00001"
        same "$(reported .display.text)" "Gate 1.2.3 -0.00001"
        drive max7221 "seed=$seed,fault=bad-reset" write --brightness 3 42
        same "$(reported '.display | [.text, .dim]')" '["      42",true]'
    done
}

@test "the first write lights chips that missed their reset" {
    drive mc14489x2 fault=missed-reset raw 812345867890 01000001
    [[ $(reported .display.text) != 1234567890 ]]
    for arguments in write "write --verify"; do
        # shellcheck disable=SC2086  # a command and its option
        drive mc14489x2 fault=missed-reset $arguments 1234567890
        same "$(reported .display.text)" 1234567890
    done
}

@test "only the simulator says that it is simulated" {
    drive mc14489 "" write 1
    same "$(answered .simulated)" "$([[ $TRANSPORT == sim ]] && echo true || echo false)"
}

@test "a chain of 64 chips is written, verified and checked" {
    text=$(printf 'H%03d.0' {1..64})
    drive mc14489x64 "" write --verify "$text"
    same "$(reported .display.text)" "$text"
    drive mc14489x64 "" check
    same "$(answered .outcome)" PASS
}

@test "a chain of 64 MAX7219s is written and checked, and its LOAD is named as untested" {
    text=$(printf 'H%06d.0' {1..64})
    drive max7219x64 "" write "$text"
    same "$(reported .display.text)" "$text"
    drive max7219x64 "" check
    same "$(answered '[.outcome, .skipped_phases]')" '["PASS",["enable"]]'
}

@test "every shipped board file lights its example" {
    while read -r file text lamps arguments; do
        read -ra words <<<"$arguments"
        drive "$(board_file "$file")" "" write "${words[@]}"
        same "$(reported '.display.text | gsub(" "; "")')" "${text#_}"
        same "$(reported '.display.lamps | with_entries(select(.value)) | keys | join(",")')" "${lamps#_}"
    done <<'END'
5-digits 3.1416 _ 3.1416
25-lamps _ a1,c3,h5 --lamp a1,c3,h5
4-digits-annunciators 12.5 kV --lamp kV 12.5
4.5-digits -1999.9 _ -1999.9
5.5-digits -199999 _ -199999
cascade 3.141592654 _ 3.141592654
mc14499-enables 12.3456.78 _ 12.3456.78
max7219-meter -12.345 V --brightness 4 --lamp V -- -12.345
mixed 1234.50 RUN --lamp RUN --number 1234.5
END
}

@test "an LCD gets a square wave, or is refused with the reason" {
    if [[ $TRANSPORT == ftdi ]]; then
        run -2 rig-ftdi --report report.json -- dispmc -b "$BOARDS/lcd-row.toml" write 42
        contains "$output" "lcd-row.toml:14:" "DC harms an LCD"
        same "$(reported .frame_count)" 0
    else
        drive "$(board_file lcd-row)" "" write 0042
        same "$(reported .display.text)" "  42"
    fi
    printf 'format = 1\n[[chain]]\nchip = "mc14544x4"\nreadout = "lcd"\nph = "external"\n' >external.toml
    drive external.toml "" write 42
    same "$(reported .display.text)" "  42"
}

@test "Ph is high for common anodes, even against a pull-down" {
    printf 'format = 1\n[[chain]]\nchip = "mc14543x2"\nreadout = "common-anode"\n' >anodes.toml
    drive anodes.toml "" write 42
    same "$(reported .display.text)" 42
}

@test "a pin that the adapter lacks is named with its line" {
    printf 'format = 1\n[[chain]]\nchip = "mc14489"\nenable = "D99"\n' >wrong.toml
    command=("${RIG[@]}" -- dispmc)
    [[ $TRANSPORT != sim ]] || command=(dispmc -d sim)
    run -2 "${command[@]}" -b wrong.toml write 1
    contains "$output" "wrong.toml:4:" "no free pin 'D99'"
}

@test "timing holds at the fastest clock, and at 3 V" {
    printf 'format = 1\nsupply_volts = 3.0\n[[chain]]\nchip = "mc14489"\nwired_back = true\n' >low.toml
    for board in mc14489 mc14499 max7219 max7221 low.toml; do
        drive "$board" "" write --clock max --reset 1234
        drive "$board" "" write --clock max --verify 1234
        same "$(reported '.display.text | gsub(" "; "")')" 1234
    done
    (($(answered .clock_hz) <= 2994011))
}

@test "a supply too low for the LEDs or for the adapter's levels gets a warning" {
    command=("${RIG[@]}" -- dispmc)
    [[ $TRANSPORT != sim ]] || command=(dispmc -d sim)
    for volts in 3.3 4.5; do
        printf 'format = 1\nsupply_volts = %s\n[[chain]]\nchip = "mc14489"\n' "$volts" >board.toml
        run -0 "${command[@]}" -b board.toml --json write 1
        same "$(grep -c 'warning: board.toml:2: .* LEDs may stay dark' <<<"$output")" "$([[ $volts == 3.3 ]] && echo 1 || echo 0)"
        same "$(grep -c 'warning: .* drives 5 V into' <<<"$output")" "$([[ $volts$TRANSPORT == 3.3@(companion|uno|mega) ]] && echo 1 || echo 0)"
        [[ $volts != 3.3 ]] || contains "$(tail -n 1 <<<"$output" | query '.warnings[]')" "LEDs may stay dark"
    done
}

@test "clear darkens every kind of chip" {
    printf 'write 8888\nclear\n' >script
    for chain in mc14489x2 mc14499x2 mc14543x4 mc14511x4 mc14544x4 max7219x2; do
        drive "$chain" "" run script
        same "$(reported '.display.segments | add')" ""
    done
}

@test "raw sends as given and reads back" {
    drive mc14489 "" raw --read 123456D54321 01
    same "$(answered '.read[0][6:]')" 123456
    same "$(reported .display.text)" 5.4321
    drive mc14499 "" raw --read FFFFF 1234523250
    same "$(answered '.read[1]')" FFFFF12345
    same "$(reported .display.text)" 325.0
}

@test "check passes a good board and leaves it dark, or shows the result" {
    for chain in mc14489x4 mc14499x2 max7219x2 max7221x2; do
        drive "$chain" "" check
        same "$(answered .outcome)$(reported '.display.segments | add')" PASS
    done
    drive mc14489 "" check --show-result
    same "$(reported .display.text)" "PA55 "
    run -1 drive mc14489x2 fault=stuck-low check --show-result
    same "$(reported .display.text)" "FA1L      "
}

@test "check names each fault" {
    while read -r sim code; do
        run -1 drive mc14489x4 "$sim" check
        same "$(answered '[.outcome, .outcome_details[].code]')" "[\"FAIL\",\"$code\"]"
    done <<'END'
fault=stuck-low,at=1 stuck-low
fault=stuck-high,at=3 stuck-high
fault=loopback loopback
chips=5 chain-length
fault=clock-glitch,at=2 clock-glitch
fault=bit-errors,at=4 bit-errors
fault=slow-link,above=10k,at=2 bit-errors
fault=enable-stuck,at=2 enable-stuck
END
    same "$(answered '.outcome_details[0].chips')" "[2]"
}

@test "check takes the chains that are wired back and names the others" {
    drive "$(board_file mixed)" "" check
    same "$(answered '[.outcome, .unchecked_chains]')" '["PASS",["aux"]]'
}

@test "a sweep stops below where the link fails, and a soak counts bits" {
    # The link's limit, the first rate, the least that the sweep must reach, and the bits of the soak.
    case $TRANSPORT in
    uno | mega) figures=(20000 10000 9000 1000) ;;
    pico) figures=(300000 100000 200000 10000) ;;
    *) figures=(600000 200000 400000 10000) ;;
    esac
    drive mc14489x2 "fault=slow-link,above=${figures[0]}" check --clock "${figures[1]}" --sweep --soak 200ms
    highest=$(answered '.phases[] | select(.name == "sweep").measurements.highest_clean_hz.measured_value')
    ((highest > figures[2] && highest <= figures[0]))
    (($(answered '.phases[-1].measurements.bits.measured_value') > figures[3]))
}

@test "detect counts the chips" {
    for chain in mc14489 mc14499 max7219; do
        drive "$chain" chips=7 detect
        same "$(answered .chips)" 7
    done
    run -1 drive mc14489 fault=stuck-high detect
    same "$(answered '.chains[0].problem.code')" stuck-high
}

@test "verify exits 1 on a mismatch" {
    for chain in mc14489x2 mc14499x2 max7221x2; do
        run -1 drive "$chain" fault=loopback write --verify 42
        same "$(answered .error.kind)" mismatch
    done
}

@test "identify numbers the banks, and the lamp test lights all" {
    drive mc14489x2 "" identify --interval 1ms
    same "$(reported .display.text)" 5432154321
    drive mc14489 "" identify --lamp-test
    same "$(reported .display.text)" 8.8.8.8.8.
    drive max7219 "" identify --interval 1ms
    same "$(reported .display.text)" 87654321
}

@test "scroll, blink and stream end on the right frame" {
    drive mc14489 "" write --scroll --interval 1ms 1234.567
    same "$(reported .display.text)" 34.567
    drive mc14489 "" write --blink --interval 1ms HELP
    same "$(reported .display.text)" "HELP "
    seq 5000 >numbers
    drive mc14499x2 "" stream <numbers
    same "$(reported .display.text)" "    5000"
    drive max7219 "" stream --brightness 0 <numbers
    same "$(reported '.display | [.text, .dim]')" '["    5000",true]'
    drive max7219 "" write --scroll --brightness 0 --interval 1ms 1234567890
    same "$(reported '.display | [.text, .dim]')" '["34567890",true]'
}

@test "sigrok's max7219 decoder reads from the pins what was written" {
    if [[ $TRANSPORT == sim ]]; then
        dispmc -d sim -c max7219 --trace pins.vcd write --reset --brightness 9 1.2
    else
        "${RIG[@]}" --chain max7219 --vcd pins.vcd -- dispmc -c max7219 write --reset --brightness 9 1.2
    fi
    run -0 sigrok-cli -I vcd:compress=1000 -i pins.vcd -P spi:clk=SCK:mosi=MOSI:cs=CS,max7219 -A max7219
    same "$(cut -d' ' -f2- <<<"$output" | paste -sd,)" "Shutdown: on,Display test: off,Scan limit: 8,\
Decode: 0b00000000,Intensity: 9,Digit 1: 6D,Digit 2: B0,$(printf 'Digit %s: 00,' {3..8})Shutdown: off"
}

@test "the trace holds the bytes sent and the bytes that came back" {
    drive mc14489 "" --trace bus.vcd raw --read 123456D54321
    decode() {
        sigrok-cli -I vcd -i bus.vcd -P spi:clk=SCK:mosi=MOSI:miso=MISO:cs=CS -A "spi=$1-data" | cut -d' ' -f2 | tr -d '\n'
    }
    same "$(decode mosi)" 123456D54321
    same "$(decode miso)" "$(answered '.read[0]')"
}
