#include "dispmc/board.hpp"

#include "board/address.hpp"
#include "board/board_file.hpp"
#include "internals.hpp"

namespace dispmc {

Board Board::from_chain(std::string_view chain, std::string_view digits) {
    return Internals::board(chain_layout(parse_chain(chain), digits));
}

Board Board::from_file(const std::filesystem::path& path) {
    return Internals::board(read_board_file(path));
}

std::size_t Board::digit_count() const {
    return layout_->whole_digits();
}

std::vector<std::string> Board::lamp_names() const {
    std::vector<std::string> names;
    names.reserve(layout_->lamps.size());
    for (const Lamp& lamp : layout_->lamps) {
        names.push_back(lamp.name);
    }
    return names;
}

}  // namespace dispmc
