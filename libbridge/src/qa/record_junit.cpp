// A test suite for each board, holding one test case: so a CI system's counts are counts of boards.
#include <fmt/core.h>

#include <algorithm>

#include "dispmc/version.hpp"
#include "qa/record.hpp"
#include "support/escape.hpp"
#include "support/strings.hpp"

namespace dispmc::qa {
namespace {

std::string counts(std::span<const Record> records) {
    const auto with = [&](Outcome outcome) {
        return std::ranges::count(records, outcome,
                                  [](const Record& record) { return record.result.outcome; });
    };
    return fmt::format(R"(tests="{}" failures="{}" errors="{}")", records.size(), with(Outcome::fail),
                       with(Outcome::error) + with(Outcome::aborted));
}

std::string properties(const Record& record) {
    const std::vector<std::pair<std::string_view, std::string>> values{
        {"dut_id", record.dut_id},
        {"outcome", std::string(name_of(record.result.outcome))},
        {"board", record.board},
        {"device", record.adapter.device},
        {"clock_hz", std::to_string(record.clock_hz)},
        {"seed", std::to_string(record.seed)},
        {"skipped_phases", join(record.skipped_phases(), " ")},
        {"unchecked_chains", join(record.result.unchecked_chains, " ")},
        {"simulated", record.simulated() ? "true" : "false"},
        {"tool_version", std::string(version())}};
    std::string xml;
    for (const auto& [name, value] : values) {
        xml += fmt::format("      <property name=\"{}\" value=\"{}\"/>\n", name, xml_text(value));
    }
    return xml;
}

std::string verdict(const CheckResult& result) {
    if (result.outcome == Outcome::pass) {
        return "";
    }
    std::vector<std::string> codes;
    std::vector<std::string> lines;
    for (const Finding& finding : result.findings) {
        codes.push_back(xml_text(finding.code));
        lines.push_back(xml_text((finding.chain.empty() ? "" : finding.chain + ": ") + finding.description));
    }
    return fmt::format("      <{0} type=\"{1}\" message=\"{2}\">{3}</{0}>\n",
                       result.outcome == Outcome::fail ? "failure" : "error", join(codes, " "),
                       join(lines, " | "), join(lines, "\n"));
}

std::string suite(const Record& record) {
    const double seconds = std::chrono::duration<double>(record.end - record.start).count();
    return fmt::format(
        "  <testsuite name=\"dispmc check\" {0} time=\"{1:.3f}\" timestamp=\"{2}\" hostname=\"{3}\">\n"
        "    <properties>\n{4}    </properties>\n"
        "    <testcase classname=\"dispmc.check\" name=\"{5}\" time=\"{1:.3f}\">\n{6}    </testcase>\n"
        "  </testsuite>\n",
        counts(std::span(&record, 1)), seconds, iso_time(record.start), xml_text(record.station_id),
        properties(record), xml_text(record.dut_id.empty() ? record.adapter.device : record.dut_id),
        verdict(record.result));
}

}  // namespace

std::string to_junit(std::span<const Record> records) {
    std::string xml =
        fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {}>\n", counts(records));
    for (const Record& record : records) {
        xml += suite(record);
    }
    return xml + "</testsuites>\n";
}

}  // namespace dispmc::qa
