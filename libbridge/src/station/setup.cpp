// What each of a station's options means, for the command, C and Python alike.
#include <algorithm>
#include <array>

#include "station/plan.hpp"
#include "support/encoding.hpp"
#include "support/fail.hpp"
#include "support/strings.hpp"
#include "support/units.hpp"

namespace dispmc {
namespace {

struct GivenValue {
    std::string term;  ///< The option, as a message names it.
    std::string text;

    [[nodiscard]] bool flag() const {
        if (text != "true" && text != "false" && text != "1" && text != "0") {
            refuse("bad {} {}; use one of: false, true", term, quote(text));
        }
        return text == "true" || text == "1";
    }
    [[nodiscard]] std::uint32_t integer(std::uint32_t least, std::uint32_t most) const {
        return static_cast<std::uint32_t>(parse_integer(term, text, least, most));
    }
    [[nodiscard]] std::chrono::nanoseconds duration() const { return positive_duration(term, text); }
};

struct OptionMeaning {
    std::string_view name;
    void (*apply)(StationPlan& plan, const GivenValue& value);
};

using P = StationPlan&;
using V = const GivenValue&;

constexpr auto meanings = std::to_array<OptionMeaning>({
    {"station_id", [](P plan, V value) { plan.options.station_id = to_utf8(value.text); }},
    {"id_pattern", [](P plan, V value) { plan.options.id_pattern = to_utf8(value.text); }},
    {"max_attempts", [](P plan, V value) { plan.options.max_attempts = value.integer(1, 1'000'000); }},
    {"log", [](P plan, V value) { plan.logs.emplace_back(value.text); }},
    {"junit", [](P plan, V value) { plan.junits.emplace_back(std::filesystem::path(value.text)); }},
    {"show_result", [](P plan, V value) { plan.options.show_result = value.flag(); }},
    {"skip",
     [](P plan, V value) {
         for (const std::string_view phase : split(value.text, ',')) {
             plan.options.check.skip.emplace_back(phase);
         }
     }},
    {"seed", [](P plan, V value) { plan.options.seed = value.integer(0, UINT32_MAX); }},
    {"sweep", [](P plan, V value) { plan.options.check.sweep = value.flag(); }},
    {"soak", [](P plan, V value) { plan.options.check.soak = value.duration(); }},
    {"inspect", [](P plan, V value) { plan.looks.emplace_back(value.text); }},
    {"inspect_timeout",
     [](P plan, V value) {
         plan.options.inspect_timeout = value.duration();
         plan.sets_inspect_timeout = true;
     }},
    {"power_on", [](P plan, V value) { plan.power_on.emplace_back(value.text); }},
    {"power_off", [](P plan, V value) { plan.power_off.emplace_back(value.text); }},
    {"power_timeout",
     [](P plan, V value) {
         plan.options.power_timeout = value.duration();
         plan.sets_power_timeout = true;
     }},
});

}  // namespace

StationSetup::StationSetup(StationOptions options)
    : plan_(std::make_unique<StationPlan>(StationPlan{std::move(options)})) {}
StationSetup::StationSetup(const StationSetup& other) : plan_(std::make_unique<StationPlan>(*other.plan_)) {}
StationSetup::~StationSetup() = default;

StationSetup& StationSetup::operator=(const StationSetup& other) {
    if (this != &other) {
        plan_ = std::make_unique<StationPlan>(*other.plan_);
    }
    return *this;
}

StationOptions& StationSetup::options() {
    return plan_->options;
}

const std::vector<std::string_view>& StationSetup::option_names() {
    static const std::vector<std::string_view> names = [] {
        std::vector<std::string_view> all(meanings.size());
        std::ranges::transform(meanings, all.begin(), &OptionMeaning::name);
        return all;
    }();
    return names;
}

void StationSetup::set(std::string_view name, std::string_view value) {
    const auto* const meaning = std::ranges::find(meanings, name, &OptionMeaning::name);
    if (meaning == meanings.end()) {
        refuse("a station has no option {}; {}", quote(name),
               suggest(name, {option_names().begin(), option_names().end()}));
    }
    meaning->apply(*plan_, {option_term(name), std::string(value)});
}

void StationSetup::add_junit(std::function<JunitFile&()> junit) {
    plan_->junits.emplace_back(std::move(junit));
}

void StationSetup::add_look(std::function<Observation(const Seat&, const InspectionStep&)> look) {
    plan_->looks.emplace_back(std::move(look));
}

void StationSetup::add_power_on(std::function<void(const Seat&)> step) {
    plan_->power_on.emplace_back(std::move(step));
}

void StationSetup::add_power_off(std::function<void(const Seat&)> step) {
    plan_->power_off.emplace_back(std::move(step));
}

void StationSetup::set_scanned_by_hand(bool by_hand) {
    plan_->scanned_by_hand = by_hand;
}

void StationSetup::validate(const Board& board) const {
    complete(*plan_, board);
}

}  // namespace dispmc
