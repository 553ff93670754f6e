// Other programs take no lock, so they can move or overwrite a log while a station is storing a record.
#include <fmt/format.h>

#include <array>
#include <map>

#include "disk.hpp"
#include "helpers.hpp"

namespace shifts {
namespace {

namespace fs = std::filesystem;

/// The JUnit file waits for the disk just before a row is written, and the log just after.
constexpr int waits_per_board = 2;
constexpr int boards = 4;

struct Files {
    dispmc::Scratch folder;
    std::string log;
    std::string older;  ///< What the log held before the run.
    std::vector<std::string> rotated;

    [[nodiscard]] fs::path path() const { return folder.path(log); }
    std::string rotate_to(const std::string& stem) {
        return rotated.emplace_back(stem + std::to_string(rotated.size()));
    }
};

struct Mishap {
    std::string_view name;
    bool is_rotation;
    void (*strike)(Files&);
};

constexpr std::array<Mishap, 6> mishaps{{
    {"renamed", true,
     [](Files& files) { fs::rename(files.path(), files.folder.path(files.rotate_to("old"))); }},
    {"copied and emptied", true,
     [](Files& files) {
         fs::copy(files.path(), files.folder.path(files.rotate_to(files.log)));
         fs::resize_file(files.path(), 0);
     }},
    {"overwritten", false, [](Files& files) { files.folder.write(files.log, files.older); }},
    {"replaced", false,
     [](Files& files) { fs::rename(files.folder.write("saved", files.older), files.path()); }},
    {"emptied", false, [](Files& files) { fs::resize_file(files.path(), 0); }},
    {"removed", false, [](Files& files) { fs::remove(files.path()); }},
}};

/// By the number of the wait in which each strikes, from 1.
using Strikes = std::map<int, Mishap>;

struct Aftermath {
    std::vector<std::string> passed;
    std::vector<std::string> warnings;
    std::string rows;  ///< Of the log and all that it was rotated to.
};

Aftermath work_through(const Strikes& strikes, const std::string& log, bool has_earlier_run) {
    Files files{.folder = {}, .log = log, .older = {}, .rotated = {}};
    dispmc::Display display(dispmc::Board::from_chain("mc14489"), {.device = "sim"});
    if (has_earlier_run) {
        dispmc::Station(display, {.log = files.path()}).check({"earlier"});
        files.older = files.folder.read(log);
    }
    Aftermath aftermath;
    dispmc::JunitFile junit(files.folder.path("junit.xml"));
    dispmc::Station station(display,
                            {.log = files.path(),
                             .junit = [&]() -> dispmc::JunitFile& { return junit; },
                             .warn = [&](const std::string& text) { aftermath.warnings.push_back(text); }});
    station.open();
    int waits = 0;
    while_the_disk_works([&] {
        if (strikes.contains(++waits) && fs::exists(files.path())) {
            strikes.at(waits).strike(files);
        }
    });
    for (int board = 0; board < boards; ++board) {
        const dispmc::Record record = station.check({fmt::format("board#{}", board)}).front();
        if (record.result.outcome == dispmc::Outcome::pass) {
            aftermath.passed.push_back(record.dut_id);
        }
    }
    while_the_disk_works({});
    station.finish();
    EXPECT_GE(waits, strikes.rbegin()->first);
    aftermath.rows = files.folder.read(log);
    for (const std::string& name : files.rotated) {
        aftermath.rows += files.folder.read(name);
    }
    return aftermath;
}

void expect_no_row_lost(const Strikes& strikes, const std::string& log, bool has_earlier_run) {
    std::string story = (has_earlier_run ? "a used " : "a new ") + log;
    bool is_only_rotated = true;
    for (const auto& [wait, mishap] : strikes) {
        story += fmt::format(", {} in wait {}", mishap.name, wait);
        is_only_rotated &= mishap.is_rotation;
    }
    SCOPED_TRACE(story);
    const Aftermath aftermath = work_through(strikes, log, has_earlier_run);
    // A board whose row went to a file without a name is ERROR.
    EXPECT_GE(aftermath.passed.size(), boards - (is_only_rotated ? 0 : strikes.size()));
    for (const std::string& id : aftermath.passed) {
        const std::size_t row = aftermath.rows.find(id);
        EXPECT_NE(row, std::string::npos) << id << " is lost";
        EXPECT_TRUE(!is_only_rotated || row == aftermath.rows.rfind(id)) << id << " is there twice";
    }
    EXPECT_TRUE(!is_only_rotated || aftermath.warnings.empty()) << aftermath.warnings.front();
}

TEST(MidWrite, NoMishapLosesARowAndNoRotationRepeatsOne) {
    for (const Mishap& mishap : mishaps) {
        for (int wait = 1; wait <= boards * waits_per_board; ++wait) {
            for (const char* log : {"log.csv", "log.jsonl"}) {
                expect_no_row_lost({{wait, mishap}}, log, false);
                expect_no_row_lost({{wait, mishap}}, log, true);
            }
        }
    }
}

TEST(MidWrite, NorDoesASecondOneWhileTheFirstIsMended) {
    for (const Mishap& first : mishaps) {
        for (const Mishap& second : mishaps) {
            for (int wait = 1; wait <= 2 * waits_per_board; ++wait) {
                for (int later = wait + 1; later <= wait + 3; ++later) {
                    expect_no_row_lost({{wait, first}, {later, second}}, "log.csv", false);
                    expect_no_row_lost({{wait, first}, {later, second}}, "log.jsonl", true);
                }
            }
        }
    }
}

}  // namespace
}  // namespace shifts
