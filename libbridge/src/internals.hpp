#pragma once

#include "board/layout.hpp"
#include "dispmc/frame.hpp"

namespace dispmc {

/// The way into the public classes for the rest of the library.
struct Internals {
    static Board board(Layout layout) { return Board(std::make_shared<const Layout>(std::move(layout))); }
    static const Layout& layout(const Board& board) { return *board.layout_; }
    static const Layout& layout(const Frame& frame) { return layout(frame.board_); }
    static const std::vector<std::uint32_t>& registers(const Frame& frame) { return frame.registers_; }

    static Frame frame(const Board& board, std::vector<std::uint32_t> registers,
                       std::vector<std::string> warnings = {}) {
        Frame frame(board);
        frame.registers_ = std::move(registers);
        frame.warnings_ = std::move(warnings);
        return frame;
    }
};

}  // namespace dispmc
