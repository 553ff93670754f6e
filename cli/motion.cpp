#include "motion.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace dispmc::cli {
namespace {

std::vector<std::string> distinct_warnings(const std::vector<Frame>& frames) {
    constexpr std::size_t most = 10;
    std::vector<std::string> warnings;
    for (const Frame& frame : frames) {
        for (const std::string& warning : frame.warnings()) {
            if (warnings.size() < most && std::ranges::count(warnings, warning) == 0) {
                warnings.push_back(warning);
            }
        }
    }
    return warnings;
}

class Player {
public:
    Player(Session& session, const Motion& motion) : session_(session), motion_(motion) {}

    Status play() {
        const std::vector<std::string> warnings = distinct_warnings(motion_.frames);
        session_.warn(warnings);
        session_.flush();
        session_.display();  // opening can take seconds, which are no part of the duration

        const std::size_t count = motion_.frames.size();
        Clock::time_point due = Clock::now();
        const Clock::time_point end = motion_.duration ? due + *motion_.duration : Clock::time_point::max();
        const std::uint64_t steps = motion_.rounds ? *motion_.rounds * count : UINT64_MAX;
        std::size_t index = 0;
        for (std::uint64_t step = 0; step < steps && due < end && !interrupted(); ++step) {
            index = step % count;
            show(index);
            if (step + 1 == steps && !motion_.ends_on_first) {
                break;
            }
            due = std::max(due + motion_.interval, Clock::now());
            sleep_until(std::min(due, end));
        }
        if (motion_.ends_on_first && index != 0) {
            show(0);
        }

        session_.answer({{"warnings", warnings}, {"steps", std::move(steps_)}}, "", !interrupted());
        return interrupted() ? Status::interrupted : Status::done;
    }

private:
    void show(std::size_t index) {
        constexpr std::size_t most_steps_reported = 1000;
        ShowOptions options = motion_.options;
        options.reset = options.reset && steps_.empty();
        session_.display().show(motion_.frames[index], options);

        Json step = Json::object();
        if (!motion_.captions.empty()) {
            step["caption"] = motion_.captions[index];
            session_.say(motion_.captions[index] + '\n');
        }
        if (const std::optional<Snapshot> snapshot = session_.display().snapshot()) {
            step["text"] = snapshot->text;
        }
        if (steps_.size() < most_steps_reported) {
            steps_.push_back(std::move(step));
        }
        session_.animate();
    }

    Session& session_;
    const Motion& motion_;
    Json steps_ = Json::array();
};

}  // namespace

Status play(Session& session, const Motion& motion) {
    return Player(session, motion).play();
}

}  // namespace dispmc::cli
