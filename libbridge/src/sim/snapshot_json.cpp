#include "sim/snapshot_json.hpp"

#include <nlohmann/json.hpp>

#include "text/segments.hpp"

namespace dispmc {

Json to_json(const Snapshot& snapshot) {
    Json segments = Json::array();
    for (const Snapshot::Digit& digit : snapshot.digits) {
        segments.push_back(letters_of(digit.lit));
    }
    Json lamps = Json::object();
    for (const Snapshot::Lamp& lamp : snapshot.lamps) {
        lamps[lamp.name] = lamp.lit;
    }
    return {{"text", snapshot.text}, {"segments", segments}, {"lamps", lamps}, {"dim", snapshot.dim}};
}

}  // namespace dispmc
