#include <random>

#include "logs.hpp"

namespace dispmc::report {
namespace {

using testing::Not;

constexpr std::int64_t day_seconds = 86400;

std::string log_of(const std::vector<Check>& checks, std::string (Check::*format)() const = &Check::csv) {
    std::string log = format == &Check::csv ? header : "";
    for (const Check& check : checks) {
        log += (check.*format)();
    }
    return log;
}

Summary summary_of(const std::vector<std::string>& contents) {
    Scratch scratch;
    std::vector<std::filesystem::path> logs;
    logs.reserve(contents.size());
    for (const std::string& content : contents) {
        logs.push_back(scratch.write(std::to_string(logs.size()), content));
    }
    return summarize(logs).value();
}

Summary summary_of_checks(const std::vector<Check>& checks) {
    return summary_of({log_of(checks)});
}

std::string figures(const Yield& yield) {
    std::string text = fmt::format("boards {}, first {}, final {}, retests {}", yield.boards,
                                   yield.passed_first, yield.passed_finally, yield.retests);
    for (const Cause& cause : yield.causes) {
        text += fmt::format(", {} {}", cause.code, cause.boards);
    }
    return text;
}

std::vector<std::string> figures(const std::vector<Group>& groups) {
    std::vector<std::string> lines;
    lines.reserve(groups.size());
    for (const Group& group : groups) {
        lines.push_back(group.name + ": " + figures(group.yield));
    }
    return lines;
}

/// Adds boards that are checked once on this device.
void add_boards(std::vector<Check>& checks, const std::string& device, int boards, int failing) {
    for (int board = 0; board < boards; ++board) {
        checks.push_back({.id = fmt::format("SN{}", checks.size()),
                          .outcome = board < failing ? "FAIL" : "PASS",
                          .second = std::ssize(checks),
                          .device = device});
    }
}

TEST(Summary, CountsBoardsNotAttempts) {
    const Summary summary = summary_of_checks({{"SN1", "FAIL", 0}, {"SN1", "PASS", 1}, {"SN2", "PASS", 2}});
    EXPECT_EQ(figures(summary.total), "boards 2, first 1, final 2, retests 1, stuck-low 1");
    EXPECT_EQ(first_pass_yield(summary.total), 0.5);
    EXPECT_EQ(final_yield(summary.total), 1);
    EXPECT_THAT(summary.warnings, IsEmpty());
}

TEST(Summary, TheLastAttemptDecides) {
    const Summary summary = summary_of_checks({{"A", "PASS", 0}, {"A", "FAIL", 1}});
    EXPECT_EQ(figures(summary.total), "boards 1, first 1, final 0, retests 1, stuck-low 1");
    EXPECT_THAT(summary.warnings, ElementsAre("1 board passed at first and failed in the end"));
}

TEST(Summary, ErrorsAndAbortsAreNoAttempts) {
    const Summary summary = summary_of_checks({{"A", "ERROR", 0, "gone"},
                                               {"A", "PASS", 1},
                                               {"A", "ABORTED", 2, "aborted"},
                                               {"B", "ERROR", 3, "gone"},
                                               {"", "ERROR", 4, "gone"}});
    EXPECT_EQ(figures(summary.total), "boards 1, first 1, final 1, retests 0");
    EXPECT_EQ(summary.total.errors, 3);
    EXPECT_EQ(summary.total.aborted, 1);
    EXPECT_THAT(summary.warnings, ElementsAre(HasSubstr("1 id had only ERROR or ABORTED")));
    EXPECT_EQ(final_yield(summary_of_checks({{"B", "ERROR"}}).total), std::nullopt);
}

TEST(Summary, CausesAreRankedByBoards) {
    const Summary summary = summary_of_checks({{"A", "FAIL", 0, "loopback"},
                                               {"A", "FAIL", 1, "loopback loopback"},
                                               {"A", "FAIL", 2, "loopback stuck-low"},
                                               {"B", "FAIL", 3, "stuck-low"},
                                               {"C", "FAIL", 4, ""}});
    EXPECT_EQ(figures(summary.total),
              "boards 3, first 0, final 0, retests 2, stuck-low 2, loopback 1, unknown 1");
}

TEST(Summary, EachAttemptWithoutAnIdIsABoard) {
    const Summary summary = summary_of_checks({{"", "FAIL", 0}, {"", "PASS", 1}});
    EXPECT_EQ(figures(summary.total), "boards 2, first 1, final 1, retests 0, stuck-low 1");
    EXPECT_THAT(summary.warnings, ElementsAre(HasSubstr("2 attempts had no id")));
}

TEST(Summary, ASimulatedPassCannotMendARealBoard) {
    const Summary summary = summary_of_checks({{"A", "FAIL"}, {.id = "A", .second = 1, .simulated = true}});
    EXPECT_EQ(figures(summary.total), "boards 2, first 1, final 1, retests 0, stuck-low 1");
    EXPECT_THAT(summary.warnings, ElementsAre(HasSubstr("simulated: 1 of 2 records")));
}

TEST(Summary, ABoardBelongsWhereItWasFirstChecked) {
    const Summary summary = summary_of_checks({{"A", "FAIL", 0, "bit-errors", "worn", "east"},
                                               {"A", "FAIL", 4 * day_seconds, "loopback", "good", "west"},
                                               {"A", "PASS", 4 * day_seconds + 1, "", "good", "west"}});
    const std::string there = ": boards 1, first 0, final 1, retests 2, bit-errors 1";
    const std::string here = ": boards 0, first 0, final 0, retests 0, loopback 1";
    EXPECT_THAT(figures(summary.days), ElementsAre("2026-12-05" + there, "2026-12-09" + here));
    EXPECT_THAT(figures(summary.stations), ElementsAre("east" + there, "west" + here));
    ASSERT_THAT(figures(summary.fixtures), ElementsAre("worn" + there, "good" + here));
    EXPECT_EQ(summary.fixtures[1].yield.attempts, 2);
    EXPECT_EQ(summary.fixtures[1].yield.failed_attempts, 1);
}

TEST(Summary, OneDeviceNameAtTwoStationsIsTwoFixtures) {
    EXPECT_EQ(
        summary_of_checks({{.id = "A", .station = "east"}, {.id = "B", .station = "west"}}).fixtures.size(),
        2);
}

TEST(Summary, AShortRunHasHours) {
    EXPECT_THAT(
        figures(summary_of_checks({{"A", "FAIL", 0}, {"A", "PASS", 7200}, {"B", "PASS", 3600}}).hours),
        ElementsAre("2026-12-05 14:00: boards 1, first 0, final 1, retests 1",
                    "2026-12-05 15:00: boards 1, first 1, final 1, retests 0"));
    EXPECT_THAT(summary_of_checks({{"A"}, {"B", "PASS", 4 * day_seconds}}).hours, IsEmpty());
}

TEST(Summary, AFixtureStandsOutOnlyBeyondChance) {
    const auto stands_out = [](int boards, int failing, int other_boards, int others_failing) {
        std::vector<Check> checks;
        add_boards(checks, "others", other_boards, others_failing);
        add_boards(checks, "worn", boards, failing);
        const Summary summary = summary_of_checks(checks);
        EXPECT_EQ(summary.fixtures.at(0).name, "worn");
        EXPECT_FALSE(summary.fixtures.at(1).stands_out);
        EXPECT_EQ(summary.warnings.size(), summary.fixtures[0].stands_out ? 1 : 0);
        return summary.fixtures[0].stands_out;
    };
    // Chances of 1 in 252 and 1 in 70, on either side of 1 % shared by two fixtures.
    EXPECT_TRUE(stands_out(5, 5, 5, 0));
    EXPECT_FALSE(stands_out(4, 4, 4, 0));
    EXPECT_FALSE(stands_out(2, 1, 1000, 10));
    EXPECT_TRUE(stands_out(200, 20, 1000, 20));
    EXPECT_FALSE(stands_out(5000, 1300, 5000, 1000));
}

TEST(Summary, NoOrderOrOverlapOfTheLogsChangesAFigure) {
    std::mt19937 chance(1);
    const auto one_of = [&](const std::vector<std::string>& texts) { return texts[chance() % texts.size()]; };
    std::vector<Check> checks;
    checks.reserve(600);
    for (std::int64_t index = 0; index < 600; ++index) {
        checks.push_back({index % 50 == 0 ? "" : fmt::format("SN{}", chance() % 200),
                          one_of({"PASS", "PASS", "FAIL", "ERROR"}), index * 1000,
                          one_of({"loopback", "stuck-low"}), one_of({"A", "B"}), one_of({"east", "west"})});
    }
    const Summary expected = summary_of_checks(checks);
    Summary actual =
        summary_of({log_of({checks.begin() + 200, checks.begin() + 300}, &Check::json), log_of(checks)});
    EXPECT_EQ(actual.repeated_records, 100);
    EXPECT_EQ(actual.warnings.back(), "100 records appeared again; each counts once");
    actual.repeated_records = 0;
    actual.warnings.pop_back();
    EXPECT_EQ(to_json(actual), to_json(expected));

    const std::string early = log_of({checks.begin(), checks.begin() + 300});
    const std::string late = log_of({checks.begin() + 200, checks.end()});
    for (const std::vector<std::string>& logs : {std::vector{late, early}, {early + late}, {late + early}}) {
        EXPECT_EQ(to_json(summary_of(logs)), to_json(summary_of({early, late})));
    }
}

TEST(Summary, KnowsARecordInACopyWithCoarserTimes) {
    const std::string log = log_of({{"A", "FAIL", 0}, {"A", "FAIL", 1}, {"A", "PASS", 2}});
    std::string copy = "dut_id,outcome,code,station_id,device,seed,start_time,start_time_millis\n";
    for (const char* outcome : {"FAIL,stuck-low", "FAIL,stuck-low", "PASS,"}) {
        copy += fmt::format("A,{},line-1,ftdi:A,7,12/5/2026 14:50,1.79648E+12\n", outcome);
    }
    const std::string days_only = replaced(copy, " 14:50", "");
    EXPECT_THAT(summary_of({days_only}).warnings, ElementsAre(HasSubstr("3 records had no time of day")));
    EXPECT_THAT(summary_of({days_only}).hours, IsEmpty());
    for (const std::vector<std::string>& logs : std::vector<std::vector<std::string>>{
             {copy}, {log, copy}, {copy, log}, {log + log}, {days_only, log}, {log, days_only}}) {
        EXPECT_EQ(figures(summary_of(logs).total), "boards 1, first 0, final 1, retests 2, stuck-low 1");
    }
}

TEST(Summary, KnowsEachCopyInLogsTooLongForMemory) {
    std::vector<Check> checks;
    checks.reserve(30'000);
    for (std::int64_t index = 0; index < 30'000; ++index) {
        checks.push_back({index % 2 == 0 ? "golden" : fmt::format("SN{}", index), "PASS", index * 60});
    }
    const std::string log = log_of(checks);
    const Summary summary = summary_of({log, log});
    EXPECT_EQ(figures(summary.total), "boards 15001, first 15001, final 15001, retests 14999");
    EXPECT_THAT(summary.warnings, ElementsAre("30000 records appeared again; each counts once"));
}

TEST(Summary, PointsOutWhatElseMayMislead) {
    EXPECT_THAT(summary_of_checks({{"'0042", "FAIL"}, {"42", "PASS", 1}, {"007"}}).warnings,
                ElementsAre(HasSubstr("only in leading zeros or letter case, such as '0042' and '42'")));
    EXPECT_THAT(summary_of_checks({{"SN1a", "FAIL"}, {"sn1A", "PASS", 1}}).warnings,
                ElementsAre(HasSubstr("such as 'SN1a' and 'sn1A'")));
    EXPECT_THAT(summary_of({log_of({{"A", "FAIL"}}), log_of({{"A", "PASS"}})}).warnings,
                ElementsAre(HasSubstr("1 board stayed unconfirmed")));
    EXPECT_THAT(summary_of_checks({{"A", "PASS", -some_millis / 1000}}).warnings,
                ElementsAre(HasSubstr("1 record had a date before 2000")));
    EXPECT_THAT(summary_of({header, log_of({{"A"}})}).warnings, ElementsAre(HasSubstr("/0 holds no record")));
}

TEST(Summary, ListsEndButCountsGoOn) {
    std::vector<Check> checks;
    add_boards(checks, "A", 1500, 1500);
    checks.push_back({"SN0", "PASS", 2000});
    const Summary summary = summary_of({log_of(checks) + replaced(std::string(1200, '\n'), "\n", "note\n")});
    ASSERT_EQ(summary.failed_boards.size(), most_listed);
    EXPECT_EQ(summary.failed_boards.front().id, "SN1");
    EXPECT_EQ(summary.unreadable.size(), most_listed);
    EXPECT_THAT(to_html(summary),
                AllOf(HasSubstr("the first 1000 of 1500"), HasSubstr("the first 1000 of 1200")));
}

TEST(Summary, NoYieldIsRoundedToAllOrNothing) {
    std::vector<Check> checks;
    add_boards(checks, "A", 5000, 1);
    const Summary summary = summary_of_checks(checks);
    EXPECT_THAT(to_text(summary), AllOf(HasSubstr("99.9 %"), Not(HasSubstr("100"))));
    EXPECT_THAT(to_html(summary), AllOf(HasSubstr("<dd>99.9 %"), HasSubstr("(&lt; 0.1 %)")));
}

TEST(Summary, ADayWithFewBoardsDoesNotSetTheScale) {
    std::vector<Check> checks{{"A", "FAIL", 9 * day_seconds}, {"B", "PASS", 9 * day_seconds}};
    for (std::int64_t board = 0; board < 400; ++board) {
        checks.push_back({fmt::format("SN{}", board), board < 4 ? "FAIL" : "PASS", board % 4 * day_seconds});
    }
    EXPECT_THAT(to_html(summary_of_checks(checks)),
                AllOf(HasSubstr(">95 %<"), HasSubstr("class=\"below\""), HasSubstr("50.0 % of 2 boards")));
}

TEST(Summary, NothingInALogReversesTheText) {
    const std::string reverser = "\xE2\x80\xAE";  // NOLINT(misc-misleading-bidirectional)
    const Summary summary =
        summary_of_checks({{"A" + reverser + "B", "FAIL", 0, reverser, "d" + reverser, "s" + reverser}});
    EXPECT_EQ(summary.failed_boards.at(0).id, "AB");
    EXPECT_THAT(to_html(summary) + to_text(summary), Not(HasSubstr(reverser)));
}

TEST(Summary, TheTextFitsEightyColumns) {
    std::vector<Check> checks;
    add_boards(checks, "serial:/dev/serial/by-id/usb-Arduino_Uno_7573530303235-if00", 20, 20);
    add_boards(checks, "ftdi:A", 20, 0);
    checks.push_back(
        {"", "FAIL", 99, "a-long-name-of-a-cause another-long-name-of-one a-third-long-name more"});
    std::istringstream text(to_text(summary_of_checks(checks)));
    for (std::string line; std::getline(text, line);) {
        EXPECT_LE(line.size(), 80) << line;
    }
    EXPECT_THAT(text.str(), HasSubstr("-if00 at line-1 (!)\n"));
}

}  // namespace
}  // namespace dispmc::report
