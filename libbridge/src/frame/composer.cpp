#include "frame/composer.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "support/fail.hpp"
#include "support/strings.hpp"
#include "support/utf8.hpp"

namespace dispmc {
namespace {

std::string quote_character(char32_t character) {
    std::string text;
    append_utf8(text, character);
    return quote(text);
}

bool uses_sign(const Layout& layout, std::span<const Cell> cells, bool as_number) {
    return as_number && layout.has_sign && cells.front() == Cell{'-', false};
}

/// The digit whose fixed point a number, or other text with one dot, must line up on.
inline std::optional<std::size_t> anchor(const Layout& layout, std::span<const Cell> cells, bool as_number) {
    const bool has_point = as_number || std::ranges::count(cells, true, &Cell::dot) == 1;
    return has_point ? layout.lone_fixed_point() : std::nullopt;
}

/// The rightmost digit on which the cells can begin. `fixed` is their `anchor`.
inline std::optional<std::size_t> last_start(const Layout& layout, std::span<const Cell> cells,
                                             std::optional<std::size_t> fixed) {
    const bool suits_half_digit =
        layout.has_half_digit && !cells.empty() && (cells[0].character == '1' || cells[0].character == ' ');
    // Counted to the end of the cells, so that nothing goes below zero.
    const std::size_t end = fixed ? *fixed + cells.size() - units_digit(cells) : layout.digits.size();
    const std::size_t least = layout.first_whole_digit() - (suits_half_digit ? 1 : 0) + cells.size();
    return end >= least && end <= layout.digits.size() ? std::optional(end - cells.size()) : std::nullopt;
}

}  // namespace

std::optional<std::size_t> spare_digits(const Layout& layout, std::span<const Cell> cells, bool as_number) {
    cells = cells.subspan(uses_sign(layout, cells, as_number) ? 1 : 0);
    const auto last = last_start(layout, cells, anchor(layout, cells, as_number));
    return last ? std::optional(*last - std::min(*last, layout.first_whole_digit())) : std::nullopt;
}

void Composer::place(std::span<const Cell> cells, bool as_number) {
    signed_ = uses_sign(layout_, cells, as_number);
    if (signed_) {
        light(layout_.digits.front(), segments("g"));
        cells = cells.subspan(1);
    }
    const std::optional<std::size_t> fixed = anchor(layout_, cells, as_number);
    const std::optional<std::size_t> last = last_start(layout_, cells, fixed);
    if (!last) {
        objections_.push_back(too_long(cells, as_number));
        place_at(cells.first(std::min(cells.size(), layout_.whole_digits())), layout_.first_whole_digit());
        return;
    }
    const std::size_t first = fixed ? *last : std::min(layout_.first_whole_digit(), *last);
    const bool right = style_.align == Align::right || (style_.align == Align::automatic && as_number);
    place_at(cells, right ? *last : style_.align == Align::center ? (first + *last) / 2 : first);
}

Objection Composer::too_long(std::span<const Cell> cells, bool as_number) const {
    if (layout_.digits.empty()) {
        return {"the board has no digits", "light its lamps with " + option_term("lamps"), "it is cut"};
    }
    if (anchor(layout_, cells, as_number)) {
        return {"it does not fit around the board's fixed point",
                "shorten it, round it with " + call_term("number"), "it is cut"};
    }
    return {
        fmt::format("it is too long: it needs {} and the display has {}{}", count_of(cells.size(), "digit"),
                    layout_.whole_digits(), layout_.has_half_digit ? " and a leading 1" : ""),
        "shorten it, use " + (as_number ? call_term("number") + " to round or " : "") + call_term("scroll"),
        "it is cut"};
}

void Composer::place_at(std::span<const Cell> cells, std::size_t first) {
    first_ = first;
    placed_ = cells.size();
    bool follows_figure = false;
    const ChipType* last_type = nullptr;
    const Font* font = nullptr;
    for (std::size_t index = 0; index < cells.size(); ++index) {
        const Cell& cell = cells[index];
        const Digit& digit = layout_.digits[first + index];
        const ChipType& type = layout_.type_of(digit);
        font = std::exchange(last_type, &type) == &type ? font : &type.driver().font();
        // Most cells are figures that the chip has, and raise no objection.
        const std::optional<Segments> figure =
            cell.is_figure() ? font->shape_of(cell.character) : std::nullopt;
        follows_figure = follows_figure || figure;
        const Segments shape = figure ? *figure : shape_for(type, cell.character, follows_figure);
        light(digit, shape | (cell.dot ? segment_h : 0));
        if (cell.dot && !digit.has_point()) {
            const bool has_dots = type.most_points > 0;
            objections_.push_back({has_dots ? "the board has no dot at that place"
                                            : fmt::format("the {} has no dots", type.name),
                                   has_dots ? "leave it out" : "leave them out", "the dot stays dark", true});
        }
        if (digit.fixed_point && !cell.dot && index + 1 < cells.size() && cells[index + 1].is_figure() &&
            layout_.lone_fixed_point()) {
            intruded_ = first + index;
        }
    }
}

/// Keeps `follows_figure` up to date for the next character.
Segments Composer::shape_for(const ChipType& type, char32_t character, bool& follows_figure) {
    const Font& font = type.driver().font();
    const std::optional<Segments> own = font.shape_of(character);
    Segments shape = own ? *own : font.shape_of(likeness_of(character)).value_or(0);
    const bool is_figure = Cell{character}.is_figure();
    const bool misleads = follows_figure && !is_figure && font.reads_as_figure(shape);
    follows_figure = is_figure || misleads;
    if (misleads && own) {
        objections_.push_back(
            {fmt::format("its {} would read as a figure", quote_character(character)),
             "put a space before it, leave it out, take the number alone with " + option_term("field", "1"),
             "a blank stands in"});
    }
    shape = misleads ? 0 : shape;
    if (!own) {
        objections_.push_back({fmt::format("the {} has no {}", type.name, quote_character(character)),
                               fmt::format("use {} in either case", font.repertoire()),
                               fmt::format("{} stands in", quote_character(font.character_of(shape)))});
    }
    return shape;
}

void Composer::light(const Digit& digit, Segments lit) {
    // Most digits lie in one bank, which is then written once.
    Led gathered;
    for (unsigned rest = lit; rest != 0; rest &= rest - 1) {
        const Led& led = digit.leds[static_cast<std::size_t>(std::countr_zero(rest))];
        if (led.bank != gathered.bank) {
            picture_[gathered.bank] |= gathered.output;
            gathered = led;
        }
        gathered.output |= led.output;
    }
    picture_[gathered.bank] |= gathered.output;
}

Segments Composer::lit_on(const Digit& digit) const {
    unsigned lit = digit.fixed_point ? segment_h : 0U;
    for (unsigned segment = 0; segment < digit.leds.size(); ++segment) {
        const Led& led = digit.leds[segment];
        lit |= (picture_[led.bank] & led.output) != 0 ? 1U << segment : 0U;
    }
    return static_cast<Segments>(lit);
}

std::vector<Cell> Composer::what_is_left(std::span<const Cell> cells) const {
    const std::size_t signs = signed_ ? 1 : 0;
    std::vector<Cell> left;
    for (const Cell& cell : cells.first(signs + placed_)) {
        const std::size_t place = left.size() < signs ? 0 : first_ + left.size() - signs;
        const Digit& digit = layout_.digits[place];
        const Segments lit = lit_on(digit);
        const bool kept = layout_.type_of(digit).driver().font().shape_of(cell.character) == (lit & a_to_g);
        left.push_back(
            {kept ? cell.character : ' ', (cell.dot && (lit & segment_h) != 0) || place == intruded_});
    }
    return left;
}

std::vector<Registers> Composer::encode() {
    for (const std::string& name : style_.lamps) {
        const Led& led = layout_.find_lamp(name).led;
        picture_[led.bank] |= led.output;
    }
    std::vector<Registers> registers;
    registers.reserve(layout_.word_count);
    for (const Chain& chain : layout_.chains) {
        encode(chain, registers);
    }
    if (std::ranges::any_of(layout_.chains, [](const Chain& chain) { return !chain.ripple.empty(); })) {
        mind_ripple_blanking();
    }
    return registers;
}

/// Zeros may go from the head of a number and from the tail of its fraction. Any other changes its value.
void Composer::mind_ripple_blanking() {
    std::vector<bool> hidden(picture_.size());
    for (const Chain& chain : layout_.chains) {
        for (const std::size_t chip : chain.ripple) {
            if (picture_[chain.first_bank + chip] != segments("abcdef")) {
                break;
            }
            hidden[chain.first_bank + chip] = hides_zeros_ = true;
        }
    }
    const auto is_hidden = [&](const Digit& digit) {
        return digit.leds[0].output != 0 && hidden[digit.leds[0].bank];
    };
    const auto is_dark = [&](const Digit& digit) { return (lit_on(digit) & a_to_g) == 0; };
    const auto is_seen = [&](const Digit& digit) { return !is_dark(digit) && !is_hidden(digit); };
    const auto has_point = [&](const Digit& digit) { return (lit_on(digit) & segment_h) != 0; };
    const auto is_minus = [&](const Digit& digit) { return lit_on(digit) == segments("g"); };

    const auto end = layout_.digits.end();
    for (auto word = layout_.digits.begin(); hides_zeros_ && word != end;) {
        const auto word_end =
            std::find_if(word, end, [&](const Digit& digit) { return is_dark(digit) || is_minus(digit); });
        const auto seen = std::find_if(word, word_end, is_seen);
        const auto point = std::find_if(word, word_end, has_point);
        for (auto digit = word; digit != word_end; ++digit) {
            const bool leads = digit < seen && digit <= point;
            const bool trails = digit > point && std::none_of(digit, word_end, is_seen);
            if (is_hidden(*digit) && (seen == word_end || (!leads && !trails))) {
                picture_[digit->leds[0].bank] = 0;
                objections_.push_back({seen == word_end
                                           ? "the board's ripple blanking would hide all of it"
                                           : "the board's ripple blanking would hide a zero that counts",
                                       "align it the other way", "it stays dark"});
            }
        }
        word = word_end == end ? end : word_end + 1;
    }
}

void Composer::encode(const Chain& chain, std::vector<Registers>& registers) {
    const Driver& driver = chain.driver();
    const ChipType& type = *chain.type;
    if (style_.dim && !type.has_brightness(half_brightness)) {
        objections_.push_back({fmt::format("the {} cannot dim", type.name), "leave out " + option_term("dim"),
                               "it stays bright"});
    }
    for (std::size_t chip = 0; chip < chain.chips; ++chip) {
        const std::size_t first = chain.first_bank + chip * type.banks;
        const ChipPicture part{std::span(picture_).subspan(first, type.banks),
                               std::span(layout_.watched).subspan(first, type.banks), style_.dim,
                               chip + 1 == chain.chips};
        std::variant<ChipRegisters, Obstacle> encoding = driver.encode(part);
        // Each round darkens a lit output, and every chip can show nothing.
        while (const auto* obstacle = std::get_if<Obstacle>(&encoding)) {
            const bool is_dot = obstacle->outputs == segment_h;
            objections_.push_back(
                {obstacle->why, obstacle->cure, is_dot ? "a dot stays dark" : "a bank stays dark", is_dot});
            picture_[first + obstacle->bank] &= static_cast<Segments>(~obstacle->outputs);
            encoding = driver.encode(part);
        }
        append_chip(registers, type, std::get<ChipRegisters>(encoding));
    }
}

}  // namespace dispmc
