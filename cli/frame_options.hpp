#pragma once

#include "dispmc/frame.hpp"
#include "parser.hpp"

namespace dispmc::cli {

/// How text becomes a frame.
struct FrameRecipe {
    Style style;
    std::optional<NumberFormat> number;

    [[nodiscard]] Frame make(const Board& board, std::string_view text) const {
        return number ? Frame::number(board, text, *number, style) : Frame::text(board, text, style);
    }
};

/// The options that `write` and `stream` share.
class FrameOptions {
public:
    void declare(Parser& parser);
    [[nodiscard]] FrameRecipe recipe() const;

private:
    OptionalText align_;
    Words lamps_;
    OptionalText decimals_;
    OptionalText decimal_mark_;
    bool dim_ = false;
    bool lenient_ = false;
    bool number_ = false;
    bool zero_pad_ = false;
    bool hex_ = false;
};

}  // namespace dispmc::cli
