#include <sys/stat.h>

#include "logs.hpp"

namespace dispmc::report {
namespace {

using namespace std::chrono_literals;
using testing::StartsWith;

struct Reading {
    std::vector<Entry> entries;
    std::vector<std::string> rows;  ///< "LINE id", "LINE: reason" or "restart".
};

Reading read_on(LogReader& reader) {
    Reading reading;
    reader.read({.entry =
                     [&](const Entry& entry) {
                         reading.entries.push_back(entry);
                         reading.rows.push_back(fmt::format("{} {}", entry.line, entry.id));
                     },
                 .unreadable =
                     [&](const UnreadableRow& row) {
                         reading.rows.push_back(fmt::format("{}: {}", row.line, row.reason));
                     },
                 .restart = [&] { reading.rows.emplace_back("restart"); }});
    return reading;
}

Reading reading_of(const std::string& content) {
    Scratch scratch;
    LogReader reader(scratch.write("log", content));
    return read_on(reader);
}

std::vector<std::string> rows_of(const std::string& content) {
    return reading_of(content).rows;
}

/// Milliseconds from `some_millis` and the resolution, or why the row cannot be read.
std::string start_of(const std::string& date, const std::string& millis) {
    const Reading reading =
        reading_of(fmt::format("dut_id;outcome;start_time;start_time_millis\nA;PASS;{};{}\n", date, millis));
    if (reading.entries.empty()) {
        return reading.rows.at(0);
    }
    const Entry& entry = reading.entries[0];
    return fmt::format("{} in {}", entry.start.time_since_epoch().count() - some_millis,
                       entry.resolution.count());
}

TEST(LogReader, ReadsTheStoredLogsOfBothFormatsAlike) {
    for (const std::string name : {"log.csv", "log.jsonl"}) {
        LogReader reader(DISPMC_SOURCE "/tests/shell/format-1/" + name);
        const Reading reading = read_on(reader);
        ASSERT_EQ(reading.rows.size(), 2);
        ASSERT_EQ(reading.entries.size(), 2);
        EXPECT_EQ(reading.entries[0].id, "0042");
        EXPECT_EQ(reading.entries[0].outcome, Outcome::pass);
        const Entry& failed = reading.entries[1];
        EXPECT_EQ(failed.id, "SN \"7\", b");
        EXPECT_EQ(failed.station, "line-1");
        EXPECT_EQ(failed.device, "sim:fault=enable-stuck");
        EXPECT_EQ(failed.outcome, Outcome::fail);
        EXPECT_THAT(failed.codes, ElementsAre("enable-stuck"));
        EXPECT_EQ(failed.start, Time(name == "log.csv" ? 1797735052443ms : 1797735052473ms));
        EXPECT_TRUE(failed.simulated);
    }
}

TEST(LogReader, ARowWithTheLastRowsPhasesIsStillReadWithCare) {
    std::string row;
    std::getline(std::ifstream(DISPMC_SOURCE "/tests/shell/format-1/log.jsonl"), row);
    const std::string broken = replaced(row, "\"seed\":", "\"seed\"");
    EXPECT_THAT(rows_of(fmt::format("{0}\n{0}\n{1}\n", row, broken)),
                ElementsAre("1 0042", "2 0042", "3" + rows_of(broken + '\n').at(0).substr(1)));
    const std::string sorted =
        R"({"dut_id":"A","outcome":"PASS","phases":[],"seed":7,"skipped_phases":[],"start_time_millis":1})"
        "\n";
    EXPECT_EQ(reading_of(sorted + sorted).entries.at(1).seed, 7);
}

TEST(LogReader, ANumberThatIsTooLargeDoesNotReadAsAnother) {
    const auto seed_of = [](const std::string& seed) {
        return reading_of("dut_id;outcome;start_time_millis;seed\nA;PASS;1;" + seed + "\n")
            .entries.at(0)
            .seed;
    };
    EXPECT_EQ(seed_of("4294967295"), 4294967295U);
    EXPECT_EQ(seed_of("4,294,967,295.00"), 4294967295U);
    EXPECT_EQ(seed_of("4294967303"), 0U);
    EXPECT_EQ(seed_of("18446744073709551623"), 0U);
}

TEST(LogReader, AnIdHasOneSpelling) {
    EXPECT_EQ(log_spelling(" 01\x1Dx "), "01\\x1Dx");
    EXPECT_THAT(rows_of(Check{"01\\x1Dx"}.csv() + Check{"01\\u001dx"}.json()),
                ElementsAre("1 01\\x1Dx", "2 01\\x1Dx"));
    EXPECT_THAT(rows_of(Check{"''a"}.csv() + Check{"'a"}.json()), ElementsAre("1 'a", "2 'a"));
    EXPECT_THAT(rows_of(Check{"'007"}.csv() + Check{"007"}.csv()), ElementsAre("1 007", "2 007"));
    EXPECT_THAT(rows_of(Check{"M\xFCll"}.csv() + Check{"M\\u00fcll"}.json()),
                ElementsAre("1 Müll", "2 Müll"));
}

TEST(LogReader, NamesAnIdThatASpreadsheetSpoiled) {
    for (const std::string id : {"1.23457E+11", "\"1,23457E+11\"", "1E+15", "#NAME?", "#REF!"}) {
        EXPECT_THAT(rows_of(Check{id}.csv()), ElementsAre(StartsWith("1: a spreadsheet has turned its id")));
    }
    EXPECT_THAT(rows_of(Check{"'1E+15"}.csv() + Check{"#7"}.csv() + Check{"AE+1"}.csv()),
                ElementsAre("1 1E+15", "2 #7", "3 AE+1"));
}

TEST(LogReader, TakesAnySeparatorAndLineEnd) {
    const std::string log = header + Check{"A"}.csv() + "\n,,,\n" + Check{"B"}.csv();
    for (const std::string separator : {",", ";", "\t", "|", ", "}) {
        for (const std::string end : {"\n", "\r\n", "\r"}) {
            EXPECT_THAT(rows_of(replaced(replaced(log, ",", separator), "\n", end)),
                        ElementsAre("2 A", "5 B"));
        }
    }
    EXPECT_THAT(rows_of("sep=,\n" + log.substr(0, log.size() - 1)), ElementsAre("3 A", "6 B"));
}

TEST(LogReader, NoBlockBorderSplitsALineEndOrACharacter) {
    constexpr std::size_t rows = 6000;
    for (std::size_t shift = 0; shift < 13; ++shift) {
        std::u16string wide =
            u"\uFEFFdut_id,outcome,start_time_millis" + std::u16string(shift, ' ') + u"\r\n";
        std::string narrow = "dut_id,outcome,start_time_millis" + std::string(shift, ' ') + "\r\n";
        for (std::size_t row = 0; row < rows; ++row) {
            wide += u"\U0001F600,PASS,1\r\n";
            narrow += "\U0001F600,PASS,1\r\n";
        }
        for (const std::string& log : {as_utf16(wide, shift % 2 == 0), narrow}) {
            const Reading reading = reading_of(log);
            ASSERT_EQ(std::ranges::count(reading.entries, "\U0001F600", &Entry::id), rows);
            ASSERT_EQ(reading.entries.back().line, rows + 1);
        }
    }
}

TEST(LogReader, EachHeaderHoldsForTheRowsAfterIt) {
    const std::string saved_again =
        "\uFEFFNote;Outcome;\"Dut Id\";start_time;simulated\nx;fail;B;2026-12-05 14:50;WAHR\n";
    const Reading reading =
        reading_of(header + Check{"A"}.csv() + saved_again + header + Check{"C"}.csv() + Check{"D"}.json());
    ASSERT_THAT(reading.rows, ElementsAre("2 A", "4 B", "6 C", "7 D"));
    EXPECT_EQ(reading.entries[1].outcome, Outcome::fail);
    EXPECT_TRUE(reading.entries[1].simulated);
    EXPECT_FALSE(reading.entries[2].simulated);
}

TEST(LogReader, TheDeviceTellsASimulationWhereTheWordIsUnknown) {
    EXPECT_TRUE(
        reading_of(replaced(Check{.device = "sim"}.csv(), "false", "ИСТИНА")).entries.at(0).simulated);
    EXPECT_FALSE(reading_of(replaced(Check{}.csv(), "false", "FALSCH")).entries.at(0).simulated);
}

TEST(LogReader, ACellMayHoldLineBreaks) {
    EXPECT_THAT(rows_of(header + replaced(Check{"A"}.csv(), "a, b", "a\n\n\"\"b\"\"") + Check{"B"}.csv()),
                ElementsAre("2 A", "5 B"));
}

TEST(LogReader, ARowTornAnywhereIsNamedAndSwallowsNoOther) {
    for (const auto format : {&Check::csv, &Check::json}) {
        const std::string row = (Check{"A"}.*format)();
        const std::string next = (Check{"B"}.*format)();
        for (std::size_t size = 1; size + 1 < row.size(); ++size) {
            const std::string torn = header + row.substr(0, size);
            EXPECT_THAT(rows_of(torn), ElementsAre(StartsWith("2: "))) << torn;
            EXPECT_THAT(rows_of(fmt::format("{}\n{}", torn, next)), ElementsAre(StartsWith("2: "), "3 B"))
                << torn;
            EXPECT_THAT(rows_of(torn + next), ElementsAre(StartsWith("2: "))) << torn;
        }
    }
}

TEST(LogReader, SaysWhyARowCannotBeRead) {
    const std::string json = Check{}.json();
    const std::vector<std::pair<std::string, std::string>> cases{
        {"new reel from here", "it has 1 field, not 17, and begins 'new reel from here'"},
        {std::string(40, '\0'), "it has 1 field"},
        {Check{.outcome = "OK"}.csv(), "its outcome is 'OK'"},
        {"2" + Check{}.csv().substr(1), "its schema_version is '2'"},
        {replaced(json, "version\":1", "version\":2"), "its schema_version is '2'"},
        {"4294967297" + Check{}.csv().substr(1), "its schema_version is '4294967297'"},
        {"18446744073709551617" + Check{}.csv().substr(1), "its schema_version is '18446744073709551617'"},
        {replaced(json, "dut_id", "name"), "it has no dut_id"},
        {replaced(json, "\"outcome\":\"PASS\",", ""), "its outcome is ''"},
        {replaced(json, "start_time_millis", "when"), "its start_time_millis is ''"},
        {replaced(json, "\n", " checked by Ann"), "it is not valid JSON at byte"},
        {replaced(json, "\n", std::string(1, '\0') + json), "it is not valid JSON at byte"},
        {"{\"a\":" + std::string(500000, '['), "it is not valid JSON at byte"},
        {"1,\"a\nb\nc\",d", "it runs on to line 4, and it has 3 fields"},
        {std::string(3000000, 'x'), "it is longer than 1048576 bytes"},
    };
    for (const auto& [row, reason] : cases) {
        EXPECT_THAT(rows_of(header + row + "\n" + Check{"B"}.csv()),
                    ElementsAre(StartsWith("2: " + reason), testing::EndsWith(" B")));
    }
}

TEST(LogReader, FindsTheStartInWhatASpreadsheetLeft) {
    EXPECT_EQ(start_of("no date", "1796482252425"), "0 in 1");
    for (const std::string millis : {"1.79648E+12", "1,79648E+12", "1796480000000"}) {
        for (const std::string date :
             {"2026-12-05T14:50:52Z", "2026-12-05 14:50:52.425", "2026-12-05T20:20:52+05:30",
              "2026-12-05T09:50:52-0500", "12/5/26 2:50:52 PM", "05.12.2026 14:50:52"}) {
            EXPECT_EQ(start_of(date, millis), "-425 in 1000") << date;
        }
        EXPECT_EQ(start_of("12/5/2026 14:50", millis), "-52425 in 60000");
        EXPECT_EQ(start_of("5/12/2026 14:50", millis), "-52425 in 60000");
    }
    EXPECT_EQ(start_of("2026-12-05T14:50:52Z", "1796482252"), "-425 in 1000");
    EXPECT_EQ(start_of("5/12/2026", "1.796E+12"), "-53452425 in 86400000");
    EXPECT_THAT(start_of("5/12/2026 14:50", "1.80E+12"), HasSubstr("can mean several days"));
    EXPECT_THAT(start_of("5/12/2026 14:50", ""), HasSubstr("can mean several days"));
    EXPECT_THAT(start_of("", "1.79648E+12"), HasSubstr("not an exact time"));
    for (const std::string date : {"2026-02-30 10:00", "2026-12-05 24:00", "50:52.4", "###"}) {
        EXPECT_THAT(start_of(date, "1.79648E+12"), HasSubstr("its start_time is")) << date;
    }
}

TEST(LogReader, RefusesWhatIsNoLog) {
    EXPECT_REFUSED(rows_of("PK\x03\x04..."), "save the sheet as CSV");
    EXPECT_REFUSED(rows_of("\x1F\x8B\x08..."), "unpack it");
    EXPECT_REFUSED(rows_of(replaced(std::string(60, '\n'), "\n", "a,b\n")), "name a station's log");
    EXPECT_REFUSED(rows_of(std::string(2000000, 'x')), "name a station's log");
    const Scratch scratch;
    EXPECT_REFUSED(LogReader(scratch.path("none")).read({}), "No such file");
    EXPECT_REFUSED(LogReader(scratch.path("")).read({}), "Is a directory");
}

TEST(LogReader, ALogThatBeginsWithManyNewerRecordsIsStillALog) {
    const std::string newer = replaced(Check{}.json(), "version\":1", "version\":2");
    EXPECT_EQ(rows_of(replaced(std::string(60, '\n'), "\n", newer) + Check{"B"}.json()).back(), "61 B");
}

TEST(LogReader, ResumesWhereItStopped) {
    Scratch scratch;
    std::string log = "\uFEFF" + replaced(header + Check{"A"}.csv(), ",", ";");
    const auto row = [](const std::string& id) { return replaced(Check{id}.csv(), ",", ";"); };
    LogReader reader(scratch.write("log", log));
    const auto rows_after = [&](const std::string& content) {
        scratch.write("log", content);
        return read_on(reader).rows;
    };
    EXPECT_THAT(rows_after(log), ElementsAre("2 A"));
    EXPECT_THAT(rows_after(log), IsEmpty());
    EXPECT_THAT(rows_after(log + "1;2026"), ElementsAre(StartsWith("3: ")));
    EXPECT_THAT(rows_after(log += replaced(row("B"), "\n", "")), ElementsAre("3 B"));
    EXPECT_THAT(rows_after(log += '\n' + row("C")), ElementsAre("4 C"));
    EXPECT_THAT(rows_after(replaced(log, ";C;", ";D;")), ElementsAre("restart", "2 A", "3 B", "4 D"));
    EXPECT_THAT(rows_after(Check{"E"}.csv()), ElementsAre("restart", "1 E"));
}

TEST(LogReader, CanBeStoppedWhileAPipeIsSilent) {
    const Scratch scratch;
    ASSERT_EQ(mkfifo(scratch.path("pipe").c_str(), 0600), 0);
    int calls = 0;
    EXPECT_FALSE(LogReader(scratch.path("pipe")).read({.proceed = [&] { return ++calls < 3; }}));
}

}  // namespace
}  // namespace dispmc::report
