#include "chips/driver.hpp"

#include <fmt/core.h>

namespace dispmc {

void SerialDriver::load(Batch& batch, const Link& link, std::span<const Registers> registers,
                        const ShowOptions& options) const {
    if (!options.primed) {
        open(batch, link, registers.size() - 1);
    }
    for (const BitString& frame : frames(registers, options.reset)) {
        send(batch, link, frame, false);
    }
}

void SerialDriver::send(Batch& batch, const Link& link, const BitString& bits, bool read) const {
    batch.transfer(link.lines.enable, timing(link, bits.size()), bits.bytes(), bits.size(), read);
}

const Driver& driver_for(ChipType type) {
    switch (type) {
        case ChipType::mc14499:
            return mc14499_driver();
        case ChipType::mc14544:
            return mc14544_driver();
        case ChipType::mc14489:
            break;
    }
    return mc14489_driver();
}

std::vector<Registers> dark_registers(const Layout& layout) {
    std::vector<Registers> registers;
    for (const Chain& chain : layout.chains) {
        for (std::size_t chip = 0; chip < chain.chips; ++chip) {
            registers.push_back(driver_for(chain.type).dark(chip + 1 == chain.chips));
        }
    }
    return registers;
}

std::optional<std::uint32_t> find_code(std::span<const Segments> shapes, Segments lit, Segments watched) {
    for (std::uint32_t code = 0; code < shapes.size(); ++code) {
        if (((shapes[code] ^ lit) & watched & a_to_g) == 0) {
            return code;
        }
    }
    return std::nullopt;
}

std::optional<std::uint32_t> best_code(std::span<const Segments> shapes, Segments lit, Segments watched) {
    const std::optional<std::uint32_t> exact = find_code(shapes, lit, a_to_g);
    return exact ? exact : find_code(shapes, lit, watched);
}

ShapeSet shape_set(std::span<const Segments> shapes) {
    ShapeSet set;
    for (const Segments shape : shapes) {
        set.set(shape);
    }
    return set;
}

Obstacle no_such_shape(const ChipFacts& facts, std::size_t bank, Segments lit) {
    return {bank, a_to_g,
            fmt::format("the {} has no code that lights outputs {} alone; light other lamps on that bank",
                        facts.name, letters_of(lit & a_to_g))};
}

}  // namespace dispmc
