#include <algorithm>
#include <nlohmann/json.hpp>

#include "chips/driver.hpp"
#include "command.hpp"
#include "frame/composer.hpp"
#include "internals.hpp"
#include "support/fail.hpp"
#include "support/strings.hpp"

namespace dispmc::cli {
namespace {

/// What was seen instead, or nothing if the expectation holds.
using Probe = std::function<OptionalText()>;

/// Blanks at either end, and between a sign and its figures, are a matter of alignment.
template <typename Item>
void drop_padding(std::vector<Item>& items, const Item& blank, const Item& minus) {
    const auto is_shown = [&](const Item& item) { return item != blank; };
    items.erase(std::find_if(items.rbegin(), items.rend(), is_shown).base(), items.end());
    items.erase(items.begin(), std::ranges::find_if(items, is_shown));
    if (!items.empty() && items.front() == minus) {
        items.erase(items.begin() + 1, std::find_if(items.begin() + 1, items.end(), is_shown));
    }
}

/// Compares shapes, so that HELLO and HELL0 are the same.
bool shows(const Layout& layout, const Snapshot& snapshot, std::vector<Cell> cells) {
    std::vector<Segments> lit(snapshot.digits.size());
    std::ranges::transform(snapshot.digits, lit.begin(), &Snapshot::Digit::lit);
    if (cells.size() != lit.size()) {
        drop_padding(cells, Cell{}, Cell{'-'});
        drop_padding(lit, Segments{0}, segments("g"));
    }
    return std::ranges::equal(cells, lit, [&](const Cell& cell, Segments outputs) {
        return cell.dot == ((outputs & segment_h) != 0) &&
               std::ranges::any_of(layout.chains, [&](const Chain& chain) {
                   return shape_of(cell.character, driver_for(chain.type).facts().shapes) ==
                          (outputs & a_to_g);
               });
    });
}

Probe probe_display(Session& session, const std::string& text) {
    return [&session, cells = to_cells(text)]() -> OptionalText {
        const Snapshot snapshot = session.display().snapshot().value();
        return shows(Internals::layout(session.board()), snapshot, cells)
                   ? std::nullopt
                   : OptionalText(quote(snapshot.text));
    };
}

Probe probe_lamp(Session& session, const std::string& name, const std::string& state) {
    const bool lit = choose("lamp state", state, {"off", "on"}) == 1;
    return [&session, lit,
            name = find_lamp(Internals::layout(session.board()), name).name]() -> OptionalText {
        const bool seen =
            std::ranges::any_of(session.display().snapshot().value().lamps,
                                [&](const Snapshot::Lamp& lamp) { return lamp.lit && lamp.name == name; });
        return seen == lit ? std::nullopt : OptionalText(seen ? "on" : "off");
    };
}

/// Each X matches any hex digit.
Probe probe_read(Session& session, const Words& transfers) {
    if (!session.read_back) {
        refuse("there is no read-back to expect anything of; put a 'raw --read' before this line");
    }
    Words patterns;
    for (const std::string& transfer : transfers) {
        std::string pattern = to_upper(transfer);
        std::erase_if(pattern, [](char c) { return c == ' ' || c == ':' || c == '_'; });
        if (pattern.empty() || pattern.find_first_not_of("0123456789ABCDEFX") != std::string::npos) {
            refuse("bad read-back {}: it is not hex; write it like 8ABCDE, with x for any digit",
                   quote(transfer));
        }
        patterns.push_back(std::move(pattern));
    }
    return [&session, patterns]() -> OptionalText {
        const auto matches = [](std::string_view pattern, std::string_view hex) {
            pattern.remove_prefix(pattern.starts_with("0X") && pattern.size() == hex.size() + 2 ? 2 : 0);
            return std::ranges::equal(pattern, hex,
                                      [](char wanted, char seen) { return wanted == 'X' || wanted == seen; });
        };
        const Words& seen = session.read_back.value();
        return std::ranges::equal(patterns, seen, matches) ? std::nullopt : OptionalText(join(seen, " "));
    };
}

class Expect final : public Command {
public:
    void declare(Parser& parser) override {
        parser.argument("WHAT", what_, "read, display or lamp");
        parser.argument("VALUE", value_, "The first transfer, the text, or the lamp's name");
        parser.arguments("MORE", more_, "Further transfers, or on or off");
    }

    Action prepare(Session& session) override {
        const std::string what = to_lower(what_.value_or(""));
        const bool well_formed =
            what == "read" || (what == "display" && more_.empty()) || (what == "lamp" && more_.size() <= 1);
        if (!value_ || !well_formed) {
            refuse(
                "bad expectation; write 'expect read HEX...', 'expect display TEXT' or 'expect lamp NAME "
                "on|off'");
        }
        if (what != "read" && !session.simulated()) {
            refuse("cannot expect a {}: real chips cannot be read; use -d sim, or 'expect read'", what);
        }
        Words values = more_;
        values.insert(values.begin(), *value_);
        Probe probe = what == "read" ? probe_read(session, values)
                      : what == "display"
                          ? probe_display(session, *value_)
                          : probe_lamp(session, *value_, more_.empty() ? "on" : more_.front());
        return [&session, probe = std::move(probe), wanted = what + ' ' + quote(join(values, " "))] {
            session.flush();
            if (const OptionalText seen = probe()) {
                fail(ErrorKind::mismatch, "expected {}, but it is {}", wanted, *seen);
            }
            session.answer(Json::object());
            return Status::done;
        };
    }

private:
    OptionalText what_;
    OptionalText value_;
    Words more_;
};

}  // namespace

std::unique_ptr<Command> make_expect() {
    return std::make_unique<Expect>();
}

}  // namespace dispmc::cli
