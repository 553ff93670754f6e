#include "transport/companion/companion.hpp"

#include "support/fail.hpp"
#include "transport/companion/link.hpp"
#include "transport/companion/ports.hpp"
#include "transport/companion/settings.hpp"

namespace dispmc::companion {
namespace {

class CompanionTransport final : public Transport {
public:
    explicit CompanionTransport(const Settings& settings)
        : link_(SerialPort(settings.path, settings.baud)),
          capabilities_(link_.profile().capabilities(settings.enable)),
          adapter_(describe_port(settings.path)) {
        adapter_.device = "serial:" + settings.path;
        if (settings.baud != protocol::fast_baud) {
            adapter_.device += fmt::format(",baud={}", settings.baud);
        }
        if (settings.enable) {
            adapter_.device += ",enable=" + capabilities_.lines.front();
        }
        adapter_.description = fmt::format("{}{}companion protocol {}", adapter_.model,
                                           adapter_.model.empty() ? "" : ", ", protocol::version);
        adapter_.model = link_.profile().model;
    }

    [[nodiscard]] const Adapter& adapter() const override { return adapter_; }
    [[nodiscard]] const Capabilities& capabilities() const override { return capabilities_; }
    [[nodiscard]] std::uint32_t real_clock(std::uint32_t hz) const override {
        return link_.profile().real_clock(hz);
    }

    void claim(const std::vector<Claim>& claims) override { unsent_claims_ = claims; }

    Replies run(const Batch& batch) override {
        const std::vector<Program> programs = pack(link_.profile(), capabilities_, unsent_claims_, batch);
        unsent_claims_.clear();
        Bytes read;
        for (const Program& program : programs) {
            const ByteView part = link_.run(program);
            read.insert(read.end(), part.begin(), part.end());
        }
        return unpack(batch, read);
    }

private:
    Link link_;
    Capabilities capabilities_;
    Adapter adapter_;
    std::vector<Claim> unsent_claims_;
};

}  // namespace

std::unique_ptr<Transport> open(const DeviceSpec& spec) {
    return std::make_unique<CompanionTransport>(Settings(spec));
}

}  // namespace dispmc::companion
