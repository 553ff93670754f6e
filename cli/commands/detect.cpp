#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "command.hpp"
#include "internals.hpp"
#include "qa/wrap_around.hpp"
#include "support/strings.hpp"

namespace dispmc::cli {
namespace {

Status detect(Session& session) {
    session.flush();
    const std::vector<ChipCount> counts = session.display().detect();
    const bool name_chains = Internals::layout(session.board()).chains.size() > 1;
    std::size_t chips = 0;
    bool counted = true;
    Json chains = Json::array();
    std::string text;
    for (const ChipCount& count : counts) {
        Json entry{{"name", count.chain}, {"chips", count.chips}};
        text += name_chains ? count.chain + ": " : "";
        if (count.problem) {
            entry["problem"] = {{"code", count.problem->code}, {"description", count.problem->description}};
            text += fmt::format("{}: {}", count.problem->code, count.problem->description);
            counted = false;
        } else {
            text += count_of(count.chips, "chip");
        }
        text += session.simulated() ? " (simulated)\n" : "\n";
        chips += count.chips;
        chains.push_back(std::move(entry));
    }
    session.answer({{"chips", chips}, {"chains", chains}}, text, counted);
    return counted ? Status::done : Status::board_failed;
}

class Detect final : public Command {
public:
    Action prepare(Session& session) override {
        qa::require_wired_back(Internals::layout(session.board()).chains, "count the chips");
        return [&session] { return detect(session); };
    }
};

}  // namespace

std::unique_ptr<Command> make_detect() {
    return std::make_unique<Detect>();
}

}  // namespace dispmc::cli
