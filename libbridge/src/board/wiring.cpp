#include "board/wiring.hpp"

#include <algorithm>

#include "support/fail.hpp"
#include "support/strings.hpp"

namespace dispmc {
namespace {

std::vector<PinRequest> requests_of(const Chain& chain) {
    if (chain.type != ChipType::mc14544) {
        return {chain.enable};
    }
    std::vector<PinRequest> requests(chain.row.bcd.begin(), chain.row.bcd.end());
    requests.insert(requests.end(), chain.row.ld.begin(), chain.row.ld.end());
    for (const std::optional<PinRequest>& pin : {chain.row.bi, chain.row.ph}) {
        if (pin) {
            requests.push_back(*pin);
        }
    }
    return requests;
}

class Wirer {
public:
    Wirer(const Capabilities& adapter, std::string_view model)
        : adapter_(adapter), model_(model), taken_(adapter.lines.size()) {}

    Wiring wire(const Layout& layout) {
        for (const Chain& chain : layout.chains) {
            require_wave(chain);
            for (const PinRequest& request : requests_of(chain)) {
                if (!request.name.empty()) {
                    taken_[named_line(request)] = true;
                }
            }
        }
        for (const Chain& chain : layout.chains) {
            ChainLines lines;
            if (chain.type == ChipType::mc14544) {
                wire_row(chain.row, lines);
            } else {
                lines.enable = connect(line_for(chain.enable), {"CS" + suffix(), 0, true});
            }
            wiring_.chains.push_back(std::move(lines));
        }
        return std::move(wiring_);
    }

private:
    void require_wave(const Chain& chain) const {
        const RowSettings& row = chain.row;
        if (row.readout == Readout::lcd && row.ph && !adapter_.wave_line) {
            refuse(
                "{}the {} cannot drive an LCD: its square wave on Ph would stop when dispmc exits, and DC "
                "harms an LCD; use the companion, or fit an oscillator and set ph = \"external\"",
                row.ph->origin, model_);
        }
    }

    void wire_row(const RowSettings& row, ChainLines& lines) {
        const std::string tail = suffix().empty() ? "" : "_" + suffix();
        for (std::size_t bit = 0; bit < row.bcd.size(); ++bit) {
            lines.bcd[bit] = connect(line_for(row.bcd[bit]), {"ABCD"[bit] + tail});
        }
        for (const PinRequest& ld : row.ld) {
            lines.ld.push_back(connect(line_for(ld), {fmt::format("LD{}{}", lines.ld.size() + 1, tail)}));
        }
        if (row.bi) {
            lines.bi = connect(line_for(*row.bi), {"BI" + tail});
        }
        if (row.ph) {
            const bool lcd = row.readout == Readout::lcd;
            const Line line = phase_line(*row.ph);
            if (lcd && line != adapter_.wave_line) {
                refuse(
                    "{}an LCD's Ph needs the square wave, which only pin {} has; use that pin for one row "
                    "and set ph = \"external\" on the rows that share it",
                    row.ph->origin, adapter_.lines.back());
            }
            lines.ph = connect(line, {"PH" + tail, 0, row.readout == Readout::common_anode, lcd});
        }
    }

    /// Tells the signals of the second and later chains apart.
    [[nodiscard]] std::string suffix() const {
        return wiring_.chains.empty() ? "" : std::to_string(wiring_.chains.size() + 1);
    }

    Line connect(Line line, Signal signal) {
        signal.line = line;
        taken_[line] = true;
        wiring_.signals.push_back(std::move(signal));
        return line;
    }

    [[nodiscard]] Line named_line(const PinRequest& request) const {
        const auto found = std::ranges::find(adapter_.lines, request.name);
        if (found == adapter_.lines.end()) {
            refuse("{}the {} has no free pin {}; use one of: {}", request.origin, model_, quote(request.name),
                   join(adapter_.lines));
        }
        return static_cast<Line>(found - adapter_.lines.begin());
    }

    [[nodiscard]] Line line_for(const PinRequest& request) const {
        if (!request.name.empty()) {
            return named_line(request);
        }
        for (std::size_t line = 0; line < taken_.size(); ++line) {
            if (!taken_[line] && line != adapter_.wave_line) {
                return static_cast<Line>(line);
            }
        }
        refuse(
            "{}the {} has too few pins for this board: it has {}; use another adapter, or free BI and Ph "
            "with \"external\" in a board file",
            request.origin, model_, join(adapter_.lines));
    }

    [[nodiscard]] Line phase_line(const PinRequest& request) const {
        const bool wave_is_free = adapter_.wave_line && !taken_[*adapter_.wave_line];
        return request.name.empty() && wave_is_free ? *adapter_.wave_line : line_for(request);
    }

    const Capabilities& adapter_;
    std::string_view model_;
    std::vector<bool> taken_;
    Wiring wiring_;
};

}  // namespace

Wiring wire(const Layout& layout, const Capabilities& adapter, std::string_view model) {
    return Wirer(adapter, model).wire(layout);
}

}  // namespace dispmc
