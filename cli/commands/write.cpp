#include "command.hpp"
#include "frame/patterns.hpp"
#include "frame_options.hpp"
#include "internals.hpp"
#include "motion.hpp"
#include "qa/wrap_around.hpp"
#include "support/fail.hpp"
#include "support/units.hpp"
#include "text/encoding.hpp"

namespace dispmc::cli {
namespace {

class Write final : public Command {
public:
    void declare(Parser& parser) override {
        parser.argument("TEXT", text_, "What to show; dots and commas join the digit before");
        frame_options_.declare(parser);
        parser.flag("--reset", options_.reset, "First recover an MC14489 whose power-on reset failed");
        parser.flag("--verify", options_.verify,
                    "Read the frame back through the chain; exit 1 if it differs");
        parser.flag("--scroll", scroll_, "Scroll text that is longer than the display");
        parser.flag("--blink", blink_, "Blink, and end lit");
        parser.option("--interval", "TIME", interval_, "Each step of a scroll or blink (default 500ms)");
        parser.option("--count", "N", count_, "Scroll or blink N times (default 1 and 3); 0 is until Ctrl-C");
        parser.option("--duration", "TIME", duration_, "Scroll or blink for this long");
    }

    Action prepare(Session& session) override {
        const Board& board = session.board();
        const FrameRecipe recipe = frame_options_.recipe();
        if (!text_ && recipe.style.lamps.empty()) {
            refuse("nothing to write; give the text, as in 'write HELLO', or use 'clear'");
        }
        if (options_.verify) {
            qa::require_wired_back(Internals::layout(board).chains, "verify");
        }
        const std::string text = to_utf8(text_.value_or(""));
        if (scroll_ || blink_) {
            return [&session, motion = motion(board, recipe, text)] { return play(session, motion); };
        }
        if (interval_ || count_ || duration_) {
            refuse("--interval, --count and --duration have nothing to time; add --scroll or --blink");
        }
        return [&session, frame = recipe.make(board, text), options = options_] {
            session.queue(frame, options);
            return Status::done;
        };
    }

private:
    [[nodiscard]] Motion motion(const Board& board, const FrameRecipe& recipe,
                                const std::string& text) const {
        if (scroll_ && (blink_ || recipe.number)) {
            refuse("cannot use --scroll with {}; choose one",
                   blink_ ? "--blink" : "a number, which is made to fit");
        }
        Motion motion{.interval = positive_duration("--interval", interval_.value_or("500ms")),
                      .ends_on_first = blink_,
                      .options = options_};
        motion.frames = blink_ ? std::vector{recipe.make(board, text), Frame::dark(board)}
                               : scroll_frames(board, text, recipe.style);
        if (duration_) {
            motion.duration = positive_duration("--duration", *duration_);
        }
        if (count_ || !duration_) {
            const std::uint64_t count =
                parse_integer("--count", count_.value_or(blink_ ? "3" : "1"), 0, UINT32_MAX);
            motion.rounds = count > 0 ? std::optional(count) : std::nullopt;
        }
        return motion;
    }

    OptionalText text_;
    FrameOptions frame_options_;
    ShowOptions options_;
    bool scroll_ = false;
    bool blink_ = false;
    OptionalText interval_;
    OptionalText count_;
    OptionalText duration_;
};

}  // namespace

std::unique_ptr<Command> make_write() {
    return std::make_unique<Write>();
}

}  // namespace dispmc::cli
