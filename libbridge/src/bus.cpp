#include "bus.hpp"

#include <algorithm>

#include "support/fail.hpp"
#include "support/units.hpp"
#include "transport/adapters.hpp"

namespace dispmc {

void require_valid_clock(const Layout& layout, std::optional<std::uint32_t> clock_hz) {
    for (const Chain& chain : layout.chains) {
        const SerialDriver* driver = driver_for(chain.type).serial();
        if (driver == nullptr || !clock_hz || *clock_hz == fastest_clock) {
            continue;
        }
        const std::uint32_t limit = driver->clock_limit_hz(layout.low_supply);
        if (*clock_hz == 0 || *clock_hz > limit) {
            refuse(
                "cannot clock at {}: the {} takes from 1 Hz up to its limit of {}{}; choose a rate in that "
                "range, or --clock max",
                format_frequency(*clock_hz), driver->facts().name, format_frequency(limit),
                layout.low_supply ? " below 4.5 V" : "");
        }
    }
}

Bus::Bus(const Layout& layout, Connection connection) : layout_(layout), connection_(std::move(connection)) {
    require_valid_clock(layout_, connection_.clock_hz);
    const Wiring wiring = connect();
    if (!connection_.trace.empty()) {
        tracer_ =
            std::make_unique<sim::Tracer>(connection_.trace, wiring, transport_->capabilities().wave_line);
    }
}

void Bus::reconnect() {
    transport_.reset();
    connect();
}

Wiring Bus::connect() {
    std::unique_ptr<Transport> transport = open_transport(connection_.device, layout_);
    Wiring wiring = wire(layout_, transport->capabilities(), transport->adapter().model);

    std::vector<Link> links;
    for (const Chain& chain : layout_.chains) {
        Link link{&chain, wiring.chains[links.size()], 0, layout_.low_supply};
        if (const SerialDriver* driver = driver_for(chain.type).serial()) {
            const std::uint32_t asked =
                connection_.clock_hz.value_or(driver->serial_facts().default_clock_hz);
            link.clock_hz = transport->real_clock(std::min(asked, driver->fastest_clock_hz(link.low_supply)));
        }
        links.push_back(std::move(link));
    }
    std::vector<Claim> claims;
    for (const Signal& signal : wiring.signals) {
        if (!signal.carries_wave) {
            claims.push_back({signal.line, signal.idles_high});
        }
    }
    transport->claim(claims);

    adapter_ = transport->adapter();
    links_ = std::move(links);
    transport_ = std::move(transport);
    return wiring;
}

void Bus::load(Batch& batch, std::span<const Registers> registers, const ShowOptions& options) const {
    for (const Link& link : links_) {
        driver_for(link.chain->type).load(batch, link, registers_of(link, registers), options);
    }
}

Replies Bus::run(const Batch& batch) {
    Replies replies;
    try {
        replies = transport().run(batch);
    } catch (const Error& error) {
        if (error.kind() != ErrorKind::input) {
            transport_.reset();
        }
        throw;
    }
    if (tracer_) {
        tracer_->record(batch, replies);
    }
    return replies;
}

Transport& Bus::transport() const {
    if (!transport_) {
        fail(ErrorKind::gone, "cannot use {}: it failed earlier; reconnect first", adapter_.device);
    }
    return *transport_;
}

}  // namespace dispmc
