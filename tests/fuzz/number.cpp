#include "dispmc/error.hpp"
#include "require.hpp"
#include "text/decimal.hpp"

using namespace dispmc;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    if (size == 0) {
        return 0;
    }
    std::optional<Decimal> value;
    try {
        value = Decimal::parse({reinterpret_cast<const char*>(data) + 1, size - 1},
                               static_cast<DecimalMark>(data[0] % 3));
    } catch (const Error&) {
        return 0;
    }
    if (value->whole_figures() > 200) {
        return 0;
    }
    const std::size_t places = data[0] / 3 % 8;
    const std::string text = value->fixed(places);
    require(Decimal::parse(text, DecimalMark::point).fixed(places) == text, "rounding twice changes nothing");
    require(text[0] != '-' || text.find_first_of("123456789") != std::string::npos, "zero has no sign");
    if (value->is_integer()) {
        std::string hex = value->hex();
        hex.insert(hex[0] == '-' ? 1 : 0, "0x");
        require(Decimal::parse(hex, DecimalMark::point).fixed(0) == value->fixed(0), "hex keeps the value");
    }
    return 0;
}
