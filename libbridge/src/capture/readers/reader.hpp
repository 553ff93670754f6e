#pragma once

#include <charconv>
#include <functional>
#include <limits>
#include <memory>

#include "capture/readers/capture.hpp"
#include "support/strings.hpp"

namespace dispmc::capture {

/// Turns the bytes of one format into a `Capture`'s changes, as they come.
class Reader {
public:
    Reader() = default;
    Reader(const Reader&) = delete;
    Reader& operator=(const Reader&) = delete;
    virtual ~Reader() = default;

    virtual void feed(std::string_view bytes) = 0;
    /// No more input is ready, so what is held back only for want of a line end should count.
    virtual void pause() {}
    virtual void finish() = 0;
};

/// Called when there are changes to take away. Returns false to stop the reading.
using Drain = std::function<bool()>;

/// Finds the format and the encoding from the first bytes.
std::unique_ptr<Reader> make_reader(Capture& capture, Drain drain);

std::unique_ptr<Reader> make_vcd_reader(Capture& capture);
std::unique_ptr<Reader> make_csv_reader(Capture& capture);

constexpr std::string_view zip_mark = "PK\3\4";
/// A sigrok session. The file must allow seeking.
void read_session(int descriptor, Capture& capture, const Drain& drain);

/// sigrok-cli mixes lines of its own into what it exports: "META samplerate: 1000", "A0: 1.5 V DC".
bool is_sigrok_remark(std::string_view first_word);

template <typename Integer>
std::optional<Integer> whole_number(std::string_view text, int base = 10) {
    Integer number = 0;
    // Half of a capture is its times, and from_chars checks each figure for overflow.
    if (base == 10 && !text.empty() && text.size() <= std::numeric_limits<Integer>::digits10) {
        const char* next = text.data();
        for (; next != text.data() + text.size() && is_digit(*next); ++next) {
            number = static_cast<Integer>(number * 10 + static_cast<Integer>(*next - '0'));
        }
        if (next == text.data() + text.size()) {
            return number;
        }
    }
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number, base);
    return error == std::errc{} && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

}  // namespace dispmc::capture
