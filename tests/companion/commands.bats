#!/usr/bin/env bats
# The unmodified dispmc and the shipped image, when all is well.
load rig

@test "a write is one round trip, and makes no edge but its frames'" {
    on_rig -- dispmc write HELLO
    ended 0
    same "$output" ""
    shows HELL0
    same "$(reported '[.serial.round_trips, [.frames[].bits], .stray_clocks, .fastest_clock_hz]')" \
        '[1,[8,24,8],0,1000000]'
}

@test "sigrok decodes the waveform" {
    on_rig --vcd pins.vcd -- dispmc raw D54321 01
    ended 0
    run sigrok-cli -I vcd:compress=100000 -i pins.vcd -P spi:clk=SCK:mosi=MOSI:cs=CS:cpol=0:cpha=0 -A spi=mosi-data
    same "$(cut -d' ' -f2 <<<"$output" | xargs)" "D5 43 21 01"
}

@test "only the first open resets the board, through either bootloader" {
    for bootloader in optiboot old; do
        scenario --bootloader $bootloader <<'END'
dispmc write 11111
dispmc write 22222
END
        ended 0
        shows 22222
        same "$(reported '[.serial.resets, .frame_count, .stray_clocks]')" '[1,5,0]'
    done
}

@test "a companion that is deaf for 2 s after opening is waited for" {
    on_rig --deaf 2s -- dispmc write 12345
    ended 0
    shows 12345
}

@test "a modem probe before a packet moves no pin" {
    scenario <<'END'
stty -F "$RIG_PORT" 115200 raw -echo -hupcl
printf 'AT\r' >"$RIG_PORT"
await '.serial.bytes_out == 3'
dispmc write 11111
rigctl inject 41540D
dispmc write 22222
END
    ended 0
    shows 22222
    same "$(reported '[.frame_count, .stray_clocks]')" '[5,0]'
}

@test "one image serves 115200 and 500000 baud in any order" {
    scenario --bootloader optiboot <<'END'
dispmc -d "$DISPMC_DEVICE,baud=115200" write 11111
dispmc write 22222
dispmc -d "$DISPMC_DEVICE,baud=115200" check
dispmc -d "$DISPMC_DEVICE,baud=115200" write 33333
END
    ended 0
    shows 33333
    same "$(reported .serial.resets)" 1
}

@test "Enable can be on another pin" {
    for pin in D4 A5 D9; do
        on_rig --pins enable=$pin -- dispmc write 12345
        ended 0
        shows 12345
        same "$(reported '[.frame_count, .stray_clocks]')" '[3,0]'
    done
}

@test "the clock is never faster than asked, and no timing rule breaks, on either edge" {
    while read -r chain clock real; do
        on_rig --chain "$chain" --pace max -- dispmc -c "$chain" --clock "$clock" write --align left 12345678
        ended 0
        same "$(reported '[.display.text[:8], .violations, .fastest_clock_hz]')" "[\"12345678\",[],$real]"
    done <<'END'
mc14489x2 max 1000000
mc14489x2 2.9M 1000000
mc14489x2 999k 666667
mc14489x2 249k 222222
mc14489x2 10k 10000
mc14489x2 50 50
mc14499x2 max 250000
mc14499x2 249k 222222
mc14499x2 200k 200000
mc14499x2 1k 1000
END
}

@test "a packet that takes longer than the usual time-out is not sent again" {
    on_rig -- dispmc --clock 50 write 12345
    ended 0
    shows 12345
    # Sending again at the usual pace would make it five or more; a stalled machine may add one or two.
    (($(reported .serial.repeats) < 4))
}

@test "64 chips are one round trip, and pass the check" {
    text=$(printf '%05d' {1..64})
    text=$text scenario --chain mc14489x64 <<'END'
dispmc -c mc14489x64 clear
dispmc -c mc14489x64 write "$text"
END
    ended 0
    shows "$text"
    same "$(reported .serial.round_trips)" 2

    on_rig --chain mc14489x64 -- dispmc -c mc14489x64 check
    ended 0
    same "$(reported '[.violations, .idle]')" '[[],true]'
}

@test "a check follows the board that is on the pins" {
    scenario <<'END'
dispmc check --json | jq -r .outcome
rigctl sim fault=stuck-low
dispmc check --json | jq -r '.outcome_details[0].code'
rigctl sim ''
dispmc check --json | jq -r .outcome
END
    same "${lines[*]}" "PASS stuck-low PASS"
}

@test "Ph goes on after exit, and through the next write" {
    cat >lcd.toml <<'END'
format = 1
[[chain]]
chip = "mc14544"
count = 4
readout = "lcd"
ph_hz = 50
END
    scenario --board lcd.toml --vcd pins.vcd <<'END'
dispmc -b lcd.toml write 1234
rigctl pass 1s
dispmc -b lcd.toml write 5678
rigctl pass 1s
END
    ended 0
    shows 5678
    same "$(reported '.phase_hz | round')" 50
    # Every half period on PH, in whole milliseconds, and whether there were two seconds of them.
    same "$(awk '$5 == "PH" { id = $4 } /^#/ { now = substr($0, 2) }
                 $0 == "0" id || $0 == "1" id { if (++n > 3) printf "%.0f\n", (now - last) / 1e6; last = now }
                 END { print (n >= 200 ? "enough" : "few") }' pins.vcd | sort -u | xargs)" "10 enough"
}

@test "a stream heals a board that lost power" {
    scenario <<'END'
start stream
echo 12345 >&7
await '.display.text == "12345"'
rigctl power-cycle
await '.display.text == "12345"'
exec 7>&-
wait $started
END
    ended 0
    shows 12345
}

@test "stream --reconnect outlives unplugging and a reset" {
    scenario <<'END'
start stream --reconnect
echo 11111 >&7
await '.display.text == "11111"'
rigctl unplug
echo 22222 >&7
sleep 0.3
rigctl plug
await '.display.text == "22222"'
rigctl reset
echo 33333 >&7
exec 7>&-
wait $started
END
    ended 0 unplugged "was reset"
    shows 33333
}

@test "after a kill at any point of a write, check or stream, the next write is right" {
    # At 2 kHz an Enable period of 64 chips spans packets, so about half of the kills leave one open.
    scenario --chain mc14489x64 --pace max <<'END'
export DISPMC_CHAIN=mc14489x64
RANDOM=1
text() { printf "$1%.0s" {1..320}; }
for round in {1..24}; do
    case $((round % 3)) in
        0) dispmc --clock 2k write "$(text 1)" & ;;
        1) dispmc --clock 2k check --soak 1h >/dev/null & ;;
        2) dispmc --clock 2k stream < <(while text 1 && echo && text 2 && echo; do :; done) & ;;
    esac
    sleep "0.$(printf %03d $((RANDOM % 200)))"
    kill -KILL $! 2>/dev/null || true
    wait $! 2>/dev/null || true
    dispmc write "$(text $((round % 2 + 3)))"
    [[ $(seen .display.text) == "$(text $((round % 2 + 3)))" ]]
done
END
    ended 0
    same "$(reported '[.violations, .idle]')" '[[],true]'
    # Nothing was ever lit but whole frames.
    same "$(reported '[.frames[].text | select(explode | unique | length != 1)]')" '[]'
}

@test "the image fits in 8 KB of flash and, with its stack, 1.5 KB of RAM" {
    read -r text data bss _ < <(avr-size "$DISPMC_BUILD/firmware/dispmc-atmega328p.elf" | tail -1)
    ((text + data <= 8192))
    on_rig --chain mc14489x64 -- dispmc -c mc14489x64 check
    used=$(reported .serial.ram_bytes)
    ((used > data + bss && used <= 1536))
}
