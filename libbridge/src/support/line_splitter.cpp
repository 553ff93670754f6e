#include "support/line_splitter.hpp"

#include <algorithm>

#include "support/fail.hpp"

namespace dispmc {
namespace {

constexpr char start_of_text = 2;
constexpr char end_of_text = 3;

/// The ASCII character that a code unit stands for, or 0.
char ascii_of(std::string_view unit, bool big_endian) {
    const std::string_view high = unit.substr(big_endian ? 0 : 1, unit.size() - 1);
    if (high.find_first_not_of('\0') != std::string_view::npos) {
        return 0;
    }
    return big_endian ? unit.back() : unit.front();
}

/// Of the run of bytes from `place` on that are above the control characters which can end a line.
std::size_t last_plain_byte(std::string_view bytes, std::size_t place) {
    const char* next = bytes.data() + place;
    for (const char* const end = bytes.data() + bytes.size(); next != end; ++next) {
        if (static_cast<unsigned char>(*next) <= '\r') {
            break;
        }
    }
    return static_cast<std::size_t>(next - bytes.data()) - 1;
}

}  // namespace

void LineSplitter::feed(std::string_view bytes, const Receiver& receive) {
    unread_ += bytes;
    // Four bytes show the encoding, but a shorter first line must not wait for the second.
    const bool has_reply =
        source_ != Source::text && unread_.size() > 1 && unread_[0] != 0 && unread_.back() == 0;
    if (encoding_ || unread_.size() >= 4 || has_reply ||
        unread_.find_first_of("\r\n\x03") != std::string::npos) {
        split(receive);
    }
}

void LineSplitter::finish(const Receiver& receive) {
    split(receive);
    extend_line(unread_, receive);
    unread_.clear();
    if (!line_.empty()) {
        end_line(receive, line_.back() != 0 || encoding_.value_or(Encoding{}).unit_size > 1);
    }
}

Encoding LineSplitter::choose_encoding() const {
    const Encoding found = detect_encoding(unread_);
    if (source_ == Source::text || found.unit_size == 1) {
        return found;
    }
    // Short replies that end in a zero byte look like UTF-16 without a mark.
    const bool has_line_end = unread_.find_first_of("\r\n") != std::string::npos;
    const bool is_wide_text =
        static_cast<std::size_t>(std::ranges::count(unread_, '\0')) * 2 == unread_.size() &&
        std::ranges::any_of(unread_, [](char c) { return c != 0 && (c < '0' || c > '9'); });
    return source_ == Source::instrument && (found.mark_size > 0 || has_line_end || is_wide_text)
               ? found
               : Encoding{};
}

/// A port makes a zero byte of a damaged character, so it must not part a line that has another end.
void LineSplitter::take_zero(std::string_view following, const Receiver& receive) {
    if (line_.empty() && !dropping_) {
        return;
    }
    if (!ends_with_zero_) {
        const std::size_t end = following.find_first_of(std::string_view("\0\r\n\x03", 4));
        ends_with_zero_ = end == 0 || end == std::string_view::npos || following[end] == 0;
    }
    if (*ends_with_zero_) {
        end_line(receive);
        framing_ = Framing::closed;
    } else {
        extend_line(std::string_view("\0", 1), receive);
    }
}

void LineSplitter::split(const Receiver& receive) {
    if (!encoding_) {
        encoding_ = choose_encoding();
        unread_.erase(0, encoding_->mark_size);
    }
    const std::string_view bytes = unread_;
    const std::size_t unit = encoding_->unit_size;
    std::size_t start = 0;
    std::size_t place = 0;
    bool after_return = after_return_;
    for (; place + unit <= bytes.size(); place += unit) {
        if (unit == 1 && static_cast<unsigned char>(bytes[place]) > '\r') {
            after_return = false;
            place = last_plain_byte(bytes, place);
            continue;
        }
        const char c = unit == 1 ? bytes[place] : ascii_of(bytes.substr(place, unit), encoding_->big_endian);
        if (static_cast<unsigned char>(c) > '\r') {
            after_return = false;
            continue;
        }
        if (c == '\r' || c == '\n' || c == start_of_text || c == end_of_text) {
            if (c != '\n' || !after_return) {
                extend_line(bytes.substr(start, place - start), receive);
                take_control(c, receive);
            }
            start = place + unit;
        } else if (c == 0 && unit == 1 && source_ != Source::text) {
            extend_line(bytes.substr(start, place - start), receive);
            take_zero(bytes.substr(place + 1), receive);
            start = place + 1;
        }
        after_return = c == '\r';
    }
    after_return_ = after_return;
    extend_line(bytes.substr(start, place - start), receive);
    unread_.erase(0, place);
}

/// Only a line end makes an empty line, and not the one that comes with an ETX.
void LineSplitter::take_control(char control, const Receiver& receive) {
    const bool is_line_end = control == '\r' || control == '\n';
    const bool follows_frame = framing_ == Framing::closed || framing_ == Framing::trailer;
    const bool ends_empty_frame =
        control == end_of_text && framing_ == Framing::open && number_ == frame_line_;
    if (!line_.empty()) {
        ends_with_zero_ = false;
    }
    if (!line_.empty() || dropping_ || (is_line_end && !follows_frame) || ends_empty_frame) {
        end_line(receive);
    }
    if (control == start_of_text) {
        framing_ = Framing::open;
        frame_line_ = number_;
    } else if (control == end_of_text) {
        framing_ =
            framing_ == Framing::open || framing_ == Framing::trailer ? Framing::trailer : Framing::closed;
    } else if (follows_frame) {
        framing_ = Framing::none;
    }
}

void LineSplitter::extend_line(std::string_view bytes, const Receiver& receive) {
    if (dropping_ || framing_ == Framing::trailer) {
        return;
    }
    if (line_.size() + bytes.size() > longest_line) {
        line_.clear();
        dropping_ = true;
        receive({"", number_, true});
    } else {
        line_ += bytes;
    }
}

void LineSplitter::end_line(const Receiver& receive, bool lacks_end) {
    if (!dropping_) {
        if (source_ != Source::text && encoding_->unit_size == 1) {
            passed_.text.swap(line_);
        } else {
            passed_.text = to_utf8(line_, *encoding_);
        }
        passed_.number = number_;
        passed_.lacks_end = lacks_end;
        receive(passed_);
    }
    line_.clear();
    dropping_ = false;
    ++number_;
}

void require_whole(const TextLine& line) {
    if (line.too_long) {
        refuse("the line is longer than {} KiB; check that the input is text",
               LineSplitter::longest_line / 1024);
    }
}

}  // namespace dispmc
