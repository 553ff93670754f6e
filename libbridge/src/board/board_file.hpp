#pragma once

#include <filesystem>
#include <string_view>

#include "board/layout.hpp"

namespace dispmc {

/// Errors begin with the file's name and the line.
Layout read_board_file(const std::filesystem::path& path);
Layout parse_board_file(std::string_view bytes, const std::string& file_name);

}  // namespace dispmc
