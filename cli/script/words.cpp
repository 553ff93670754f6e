#include "script/words.hpp"

#include <algorithm>

#include "support/fail.hpp"
#include "support/strings.hpp"

namespace dispmc::cli {
namespace {

constexpr bool is_space(char c) {
    return c == ' ' || c == '\t';
}

std::string take_word(std::string_view& line, OpenQuote unclosed) {
    // Most words have no quote and no escape.
    const auto is_plain = [](char c) { return !is_space(c) && c != '\\' && c != '"' && c != '\''; };
    std::string word(line.begin(), std::ranges::find_if_not(line, is_plain));
    line.remove_prefix(word.size());
    char open_quote = 0;
    while (!line.empty() && (open_quote != 0 || !is_space(line.front()))) {
        const char c = line.front();
        line.remove_prefix(1);
        const bool escapes =
            c == '\\' && !line.empty() &&
            (open_quote == 0 || (open_quote == '"' && (line.front() == '"' || line.front() == '\\')));
        if (escapes) {
            word += line.front();
            line.remove_prefix(1);
        } else if ((c == '"' || c == '\'') && (open_quote == 0 || open_quote == c)) {
            open_quote = open_quote == 0 ? c : '\0';
        } else {
            word += c;
        }
    }
    if (open_quote != 0 && unclosed == OpenQuote::refuse) {
        refuse("a {0} is never closed; add another, or write \\{0} for the character itself", open_quote);
    }
    return word;
}

}  // namespace

std::vector<std::string> split_words(std::string_view line, OpenQuote unclosed) {
    std::vector<std::string> words;
    words.reserve(8);
    bool options_ended = false;
    for (line = trim(line); !line.empty() && line.front() != '#';) {
        std::string word = take_word(line, unclosed);
        if (words.empty() || (word.starts_with("--") && !options_ended)) {
            const std::string name = to_lower(word.substr(0, word.find('=')));
            word.replace(0, name.size(), name);
        }
        options_ended = options_ended || word == "--";
        words.push_back(std::move(word));
        while (!line.empty() && is_space(line.front())) {
            line.remove_prefix(1);
        }
    }
    return words;
}

}  // namespace dispmc::cli
