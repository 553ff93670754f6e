#include "records/row.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "records/board_id.hpp"
#include "records/row_time.hpp"
#include "support/encoding.hpp"
#include "support/escape.hpp"
#include "support/strings.hpp"

namespace dispmc::records {
namespace {

constexpr char between_texts = 0x1F;

std::string as_name(std::string_view bytes) {
    return std::string(trim(printable(to_utf8(bytes))));
}

/// A spreadsheet may have added a zero fraction or marks between the thousands. 0 if it is no number,
/// or was rounded to one such as 2.7E+09. A number of more than 18 figures counts as the largest of 18.
std::uint64_t long_number(std::string_view text) {
    constexpr std::uint64_t largest = 999'999'999'999'999'999;
    std::uint64_t number = 0;
    std::uint64_t before_mark = 0;
    std::size_t last_mark = std::string_view::npos;
    for (std::size_t place = 0; place < text.size(); ++place) {
        const char c = text[place];
        if (is_digit(c)) {
            number = std::min(number * 10 + static_cast<std::uint64_t>(c - '0'), largest);
        } else if (c == '.' || c == ',') {
            before_mark = number;
            last_mark = place;
        } else if ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') {
            return 0;
        }
    }
    const std::string_view fraction = last_mark < text.size() ? text.substr(last_mark + 1) : "";
    return fraction == "0" || fraction == "00" ? before_mark : number;
}

/// One that is too large is as unknown as none.
std::uint32_t whole_number(std::string_view text) {
    const std::uint64_t number = long_number(text);
    return std::in_range<std::uint32_t>(number) ? static_cast<std::uint32_t>(number) : 0;
}

std::optional<Outcome> outcome_named(std::string_view name) {
    constexpr std::array<std::pair<std::string_view, Outcome>, 4> outcomes{{{"PASS", Outcome::pass},
                                                                            {"FAIL", Outcome::fail},
                                                                            {"ERROR", Outcome::error},
                                                                            {"ABORTED", Outcome::aborted}}};
    for (const auto& [known, outcome] : outcomes) {
        if (equal_ignoring_case(name, known)) {
            return outcome;
        }
    }
    return std::nullopt;
}

/// A spreadsheet writes truth in its user's language. Where the word is unknown, the device tells.
bool is_simulated(std::string_view word, std::string_view device) {
    constexpr std::array<std::string_view, 7> truths{"true",      "1",    "wahr", "vrai",
                                                     "verdadero", "vero", "waar"};
    if (equal_ignoring_case(word, "false")) {
        return false;
    }
    return std::ranges::any_of(truths, [&](auto truth) { return equal_ignoring_case(word, truth); }) ||
           device == "sim" || device.starts_with("sim:");
}

std::vector<std::string> names_in(std::string_view text, char separator) {
    std::vector<std::string> names;
    for (const std::string_view name : split(text, separator)) {
        if (!name.empty()) {
            names.push_back(as_name(name));
        }
    }
    return names;
}

std::vector<Phase> phases_in(std::string_view text) {
    const std::vector<std::string_view> parts = split(text, between_texts);
    std::vector<Phase> phases;
    for (std::size_t first = 0; first + 4 <= parts.size(); first += 4) {
        phases.push_back({as_name(parts[first]), as_name(parts[first + 1]),
                          outcome_named(parts[first + 2]).value_or(Outcome::skip)});
        if (!parts[first + 3].empty()) {
            phases.back().measurements = {{std::string(soak_length), long_number(parts[first + 3])}};
        }
    }
    return phases;
}

bool is_from_old_release(const Row& row) {
    return row[Column::tool_version].starts_with("1.0.") || row[Column::tool_version].starts_with("1.1.");
}

Details make_details(const Row& row, Outcome outcome) {
    Details details{.station = as_name(row[Column::station_id]),
                    .device = as_name(row[Column::device]),
                    .is_old = is_from_old_release(row),
                    .scope = {.tests = row[Column::tests].empty()
                                           ? tests_that_ended(outcome, phases_in(row[Column::phases]))
                                           : names_in(row[Column::tests], ','),
                              .codes = names_in(row[Column::code], ' '),
                              .skipped_phases = as_name(row[Column::skipped_phases]),
                              .unchecked_chains = as_name(row[Column::unchecked_chains]),
                              .clock_hz = whole_number(row[Column::clock_hz])},
                    .left_out = names_in(row[Column::left_out], ',')};
    details.simulated = is_simulated(row[Column::simulated], details.device);
    return details;
}

}  // namespace

void add_phase_text(std::string& phases, const PhaseText& phase) {
    for (const std::string_view text : phase) {
        phases.append(text) += between_texts;
    }
}

const Details* DetailsPool::details_of(const Row& row, Outcome outcome) {
    key_.clear();
    for (const Column column :
         {Column::outcome, Column::station_id, Column::code, Column::skipped_phases, Column::unchecked_chains,
          Column::device, Column::clock_hz, Column::tool_version, Column::simulated, Column::left_out,
          Column::tests, Column::phases}) {
        key_.append(row[column]) += '\0';
    }
    const auto known = details_.find(key_);
    return &(known != details_.end() ? known : details_.emplace(key_, make_details(row, outcome)).first)
                ->second;
}

Objection read_check(const Row& row, DetailsPool& pool, std::string& id, LoggedCheck& check) {
    if (long_number(row[Column::schema_version]) > record_schema) {
        return fmt::format("its schema_version is {}, and this dispmc knows only {}; use a newer one",
                           quote(row[Column::schema_version]), record_schema);
    }
    const std::optional<Outcome> outcome = outcome_named(row[Column::outcome]);
    if (!outcome) {
        return fmt::format("its outcome is {}, not PASS, FAIL, ERROR or ABORTED",
                           quote(row[Column::outcome]));
    }
    check.outcome = *outcome;
    id = spell_id(row[Column::dut_id], id);
    check.seed = whole_number(row[Column::seed]);
    check.follows =
        row[Column::follows].empty() ? std::nullopt : std::optional(whole_number(row[Column::follows]));
    check.attempt = id.empty() ? 0 : whole_number(row[Column::attempt]);
    // A program that fills in a Record itself leaves it at 1, whatever came before.
    if (check.attempt == 1 && !check.follows && !is_from_old_release(row)) {
        check.attempt = 0;
    }
    check.details = pool.details_of(row, *outcome);
    return read_start(row, check);
}

LoggedCheck check_of(const Record& record, const Precedent& precedent, DetailsPool& pool) {
    const CheckResult& result = record.result;
    const std::string tests = join(tests_that_ended(result.outcome, result.phases), ",");
    const std::string left_out = join(precedent.left_out, ",");
    const std::string clock_hz = std::to_string(record.clock_hz);
    Row row;
    row[Column::outcome] = name_of(result.outcome);
    row[Column::station_id] = record.station_id;
    row[Column::device] = record.adapter.device;
    row[Column::simulated] = record.simulated() ? "true" : "false";
    row[Column::tests] = tests;
    row[Column::left_out] = left_out;
    row[Column::clock_hz] = clock_hz;
    return {.start = report::Time(std::chrono::milliseconds(epoch_millis(record.start))),
            .outcome = result.outcome,
            .seed = record.seed,
            .attempt = precedent.follows ? static_cast<std::uint32_t>(record.attempt) : 0,
            .follows = precedent.follows,
            .details = pool.details_of(row, result.outcome)};
}

}  // namespace dispmc::records
