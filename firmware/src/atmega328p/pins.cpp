#include <avr/io.h>
#include <util/delay_basic.h>

#include "hardware.hpp"
#include "profile.hpp"

// The bus is bit-banged: hardware SPI moves only whole bytes, at eight rates, and its clock pin is the
// one that the bootloader blinks.
namespace {

constexpr uint8_t clock_bit = PB0;     // D8
constexpr uint8_t wave_bit = PB1;      // D9, which is OC1A
constexpr uint8_t enable_bit = PB2;    // D10
constexpr uint8_t data_out_bit = PB3;  // D11
constexpr uint8_t data_in_bit = PB4;   // D12

constexpr uint8_t pinb_address = 0x03;

constexpr uint8_t first_port_d_line = 1;  // D2 to D7
constexpr uint8_t first_port_c_line = 7;  // A0 to A5

uint16_t wave_hz;

void drive_bits(volatile uint8_t& port, volatile uint8_t& direction, uint8_t mask, bool high) {
    port = static_cast<uint8_t>(high ? port | mask : port & ~mask);
    direction = direction | mask;
}

/// For a constant bit of port B, so that it is one instruction and leaves the wave's bit alone.
template <uint8_t Bit>
void set_port_b(bool high) {
    if (high) {
        PORTB |= _BV(Bit);
    } else {
        PORTB &= static_cast<uint8_t>(~_BV(Bit));
    }
}

/// Each phase is exactly 8 cycles, and 4 more for each of `stretch` if `Stretched`. Writing to PINB
/// toggles pins, so the second edge of a bit also flips the data pin where `flips` has a 1.
template <bool Stretched>
uint8_t clock_bits(uint8_t flips, uint8_t count, uint16_t stretch) {
    uint8_t seen = 0;
    uint8_t second_edge = _BV(clock_bit);
    uint16_t timer = 0;
    asm volatile(
        "1: .if %[stretched]                 \n"
        "   movw %[timer], %[stretch]        \n"
        "2: sbiw %[timer], 1                 \n"
        "   brne 2b                          \n"
        "   .endif                           \n"
        "   rjmp .                           \n"  // 2
        "   lsl  %[seen]                     \n"  // 1
        "   sbic %[pins], %[data_in]         \n"
        "   inc  %[seen]                     \n"  // 2 with the skip
        "   out  %[pins], %[first_edge]      \n"  // 1, and 2 for the branch back
        "   .if %[stretched]                 \n"
        "   movw %[timer], %[stretch]        \n"
        "3: sbiw %[timer], 1                 \n"
        "   brne 3b                          \n"
        "   .endif                           \n"
        "   rjmp .                           \n"  // 2
        "   nop                              \n"  // 1
        "   bst  %[flips], 7                 \n"  // 1
        "   bld  %[second_edge], %[data_out] \n"  // 1
        "   lsl  %[flips]                    \n"  // 1
        "   dec  %[count]                    \n"  // 1
        "   out  %[pins], %[second_edge]     \n"  // 1
        "   brne 1b                          \n"
        : [seen] "+&r"(seen), [flips] "+&r"(flips), [count] "+&r"(count), [second_edge] "+&r"(second_edge),
          [timer] "=&w"(timer)
        : [stretch] "r"(stretch), [first_edge] "r"(static_cast<uint8_t>(_BV(clock_bit))),
          [stretched] "n"(Stretched ? 1 : 0), [pins] "I"(pinb_address), [data_in] "I"(data_in_bit),
          [data_out] "I"(data_out_bit));
    return seen;
}

}  // namespace

void hardware::wait(uint16_t ticks) {
    if (ticks != 0) {
        _delay_loop_2(ticks);
    }
}

void hardware::drive(uint8_t line, bool high) {
    if (line == 0) {
        set_port_b<enable_bit>(high);
        DDRB |= _BV(enable_bit);
    } else if (line < first_port_c_line) {
        drive_bits(PORTD, DDRD, static_cast<uint8_t>(_BV(PD2) << (line - first_port_d_line)), high);
    } else if (line < profile::wave_line) {
        drive_bits(PORTC, DDRC, static_cast<uint8_t>(_BV(PC0) << (line - first_port_c_line)), high);
    } else {
        TCCR1B = 0;
        set_port_b<wave_bit>(high);
        TCCR1A = 0;
        DDRB |= _BV(wave_bit);
        wave_hz = 0;
    }
}

void hardware::wave(uint16_t hz) {
    if (hz == wave_hz) {
        return;
    }
    wave_hz = hz;
    // Timer 1 flips the pin each time it reaches OCR1A, so both halves are equal: no DC on an LCD.
    const bool coarse = hz < 16;
    const uint32_t counts_per_second = coarse ? F_CPU / 256 : F_CPU / 8;
    TCCR1B = 0;
    TCCR1A = _BV(COM1A0);
    OCR1A = static_cast<uint16_t>((counts_per_second / 2 + hz / 2) / hz - 1);
    TCNT1 = 0;
    TCCR1B = coarse ? _BV(WGM12) | _BV(CS12) : _BV(WGM12) | _BV(CS11);
    DDRB |= _BV(wave_bit);
}

bool hardware::rest_clock(bool high) {
    const bool rises = high && (PORTB & _BV(clock_bit)) == 0;
    set_port_b<clock_bit>(high);
    set_port_b<data_in_bit>(true);  // Pulled up, an open return wire reads as stuck high, not as noise.
    DDRB |= _BV(clock_bit) | _BV(data_out_bit);
    return rises;
}

uint8_t hardware::shift(uint8_t bits, uint8_t count, uint16_t half_period) {
    static_assert(profile::least_half_period * 4 == 8, "the loop's own phases are 8 cycles");
    set_port_b<data_out_bit>((bits & 0x80) != 0);
    const auto flips = static_cast<uint8_t>((bits ^ bits << 1) & 0xFE);
    const auto stretch = static_cast<uint16_t>(half_period - profile::least_half_period);
    const uint8_t seen =
        stretch == 0 ? clock_bits<false>(flips, count, 0) : clock_bits<true>(flips, count, stretch);
    return count == 8 ? seen : static_cast<uint8_t>(seen << (8 - count));
}
