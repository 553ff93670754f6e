#include "transport/companion/flash.hpp"

#include <nlohmann/json.hpp>

#include "command.hpp"
#include "io/console.hpp"
#include "support/fail.hpp"

namespace dispmc::cli {
namespace {

namespace fs = std::filesystem;

/// Beside the program in a build folder, or else in the installed tree.
fs::path shipped_image() {
    const fs::path image = "firmware/dispmc-atmega328p.hex";
    std::error_code ignored;
    const fs::path programs = fs::read_symlink("/proc/self/exe", ignored).parent_path();
    const fs::path installed = (programs / DISPMC_DATA_FROM_BIN / image).lexically_normal();
    for (const fs::path& candidate : {programs / image, installed}) {
        if (fs::exists(candidate, ignored)) {
            return candidate;
        }
    }
    fail(ErrorKind::not_found,
         "cannot flash: there is no image at {}; build dispmc with avr-g++ installed, or "
         "pass --image",
         installed.string());
}

class Flash final : public Command {
public:
    void declare(Parser& parser) override {
        parser.option("--image", "FILE", image_, "An Intel HEX file in place of the installed one");
        parser.option("--bootloader", "KIND", bootloader_, "optiboot, old (older Nanos) or auto");
    }

    Action prepare(Session& session) override {
        const DeviceSpec spec(session.device());
        if (spec.kind() != "serial") {
            refuse("cannot flash {}: only the companion has firmware; name its port with -d serial:PORT",
                   spec.kind());
        }
        const std::string bootloader = bootloader_.value_or("auto");
        return [&session, spec, bootloader, image = image_ ? fs::path(*image_) : shipped_image()] {
            log_detail(fmt::format("writing {} to {}", image.string(), spec.path()));
            const companion::FlashResult result = companion::flash(spec, image, bootloader);
            log_detail(fmt::format("{} answers: {}", result.adapter.device, result.adapter.description));
            session.answer({{"device", result.adapter.device},
                            {"image", image.string()},
                            {"bootloader", result.bootloader}});
            return Status::done;
        };
    }

private:
    OptionalText image_;
    OptionalText bootloader_;
};

}  // namespace

std::unique_ptr<Command> make_flash() {
    return std::make_unique<Flash>();
}

}  // namespace dispmc::cli
