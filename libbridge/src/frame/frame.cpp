#include "dispmc/frame.hpp"

#include "chips/driver.hpp"
#include "frame/composer.hpp"
#include "internals.hpp"
#include "support/strings.hpp"

namespace dispmc {

Frame Frame::text(const Board& board, std::string_view text, const Style& style) {
    // A fixed point decides where a number goes, so padding must not make it pass for other text.
    const bool anchored = Internals::layout(board).lone_fixed_point() && is_number(to_cells(trim(text)));
    const std::vector<Cell> cells = to_cells(anchored ? trim(text) : text);
    Composer composer(board, style, text);
    composer.place(cells, is_number(cells));
    return composer.finish();
}

Frame Frame::dark(const Board& board) {
    return Internals::frame(board, dark_registers(Internals::layout(board)));
}

bool Frame::operator==(const Frame& other) const {
    return &Internals::layout(*this) == &Internals::layout(other) && registers_ == other.registers_;
}

}  // namespace dispmc
