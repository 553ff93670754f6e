#include "support/csv.hpp"

#include <algorithm>

namespace dispmc {
namespace {

inline std::string_view without_spaces(std::string_view text) {
    while (!text.empty() && text.front() == ' ') {
        text.remove_prefix(1);
    }
    while (!text.empty() && text.back() == ' ') {
        text.remove_suffix(1);
    }
    return text;
}

inline std::size_t place_of(char wanted, std::string_view line, std::size_t from) {
    // Many cells have one character or none, for which a call to memchr costs more than it saves.
    if (from + 1 < line.size() && (line[from] == wanted || line[from + 1] == wanted)) {
        return line[from] == wanted ? from : from + 1;
    }
    return std::min(line.find(wanted, from), line.size());
}

}  // namespace

std::span<const std::string_view> CsvSplitter::split(std::string_view line, char separator) {
    cells_.clear();
    unquoted_.clear();
    open_quote_ = false;
    for (std::size_t place = 0; place <= line.size(); ++place) {
        while (place < line.size() && line[place] == ' ' && separator != ' ') {
            ++place;
        }
        if (place < line.size() && line[place] == '"') {
            place = take_quoted(line, place, separator);
        } else {
            const std::size_t end = place_of(separator, line, place);
            cells_.push_back(without_spaces({line.data() + place, end - place}));
            place = end;
        }
    }
    return cells_;
}

std::size_t CsvSplitter::take_quoted(std::string_view line, std::size_t place, char separator) {
    // The cells point into it, so it must not move within a line.
    if (unquoted_.capacity() < line.size()) {
        unquoted_.reserve(line.size());
    }
    const std::size_t start = unquoted_.size();
    for (bool doubled = false; place < line.size() && line[place] == '"'; doubled = true) {
        const std::size_t close = place_of('"', line, place + 1);
        unquoted_ += line.substr(place, close - place).substr(doubled ? 0 : 1);
        open_quote_ = close == line.size();
        place = std::min(close + 1, line.size());
    }
    const std::size_t end = place_of(separator, line, place);
    unquoted_ += line.substr(place, end - place);
    cells_.push_back(without_spaces(std::string_view(unquoted_).substr(start)));
    return end;
}

}  // namespace dispmc
