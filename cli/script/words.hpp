#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace dispmc::cli {

/// Splits a line as a shell would, with '...', "..." and backslashes, but expands nothing. A # at the
/// start of a word begins a comment. The command and the names of long options come out in lower case.
std::vector<std::string> split_words(std::string_view line);

}  // namespace dispmc::cli
