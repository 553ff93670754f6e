#include "command.hpp"
#include "frame/patterns.hpp"
#include "motion.hpp"
#include "support/units.hpp"

namespace dispmc::cli {
namespace {

class Identify final : public Command {
public:
    void declare(Parser& parser) override {
        parser.flag("--lamp-test", lamp_test_, "Light every segment and dot instead");
        parser.option("--interval", "TIME", interval_,
                      "Each step, where one frame is not enough (default 3s)");
    }

    Action prepare(Session& session) override {
        Motion motion{.interval = positive_duration("--interval", interval_.value_or("3s")), .rounds = 1};
        for (CaptionedFrame& step : (lamp_test_ ? lamp_test_frames : identify_frames)(session.board())) {
            motion.captions.push_back(std::move(step.caption));
            motion.frames.push_back(std::move(step.frame));
        }
        return [&session, motion] { return play(session, motion); };
    }

private:
    bool lamp_test_ = false;
    OptionalText interval_;
};

}  // namespace

std::unique_ptr<Command> make_identify() {
    return std::make_unique<Identify>();
}

}  // namespace dispmc::cli
