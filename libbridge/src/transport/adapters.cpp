#include "transport/adapters.hpp"

#include "support/fail.hpp"
#include "support/strings.hpp"
#include "transport/companion/companion.hpp"
#include "transport/device_spec.hpp"
#include "transport/ftdi/ftdi.hpp"
#include "transport/simulator.hpp"

namespace dispmc {

std::unique_ptr<Transport> open_transport(std::string_view device, const Layout& layout) {
    const DeviceSpec spec(device);
    if (spec.kind() == "ftdi") {
        return ftdi::open(spec);
    }
    if (spec.kind() == "serial") {
        return companion::open(spec);
    }
    if (spec.kind() == "sim") {
        return std::make_unique<Simulator>(layout, sim::parse_settings(spec), std::string(device));
    }
    refuse("unknown device {}; {}", quote(device),
           device.starts_with('/') ? fmt::format("for the companion, write serial:{}", device)
                                   : suggest(spec.kind(), {"ftdi", "serial", "sim"}));
}

std::vector<Adapter> list_adapters() {
    std::vector<Adapter> adapters = ftdi::list();
    const std::vector<Adapter> ports = companion::list();
    adapters.insert(adapters.end(), ports.begin(), ports.end());
    return adapters;
}

}  // namespace dispmc
