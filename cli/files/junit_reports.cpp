#include "files/junit_reports.hpp"

#include <algorithm>

#include "support/fail.hpp"
#include "support/iso_time.hpp"

namespace dispmc::cli {

void JunitReports::announce(const Words& words) {
    constexpr std::size_t most_reports = 100'000;
    Words values;
    std::vector<std::size_t> named;
    for (const std::string& word : words) {
        const std::size_t equals = word.starts_with("--") ? word.find('=') : std::string::npos;
        if (word.substr(0, equals) == "--junit") {
            named.push_back(values.size() + (equals == std::string::npos ? 1 : 0));
        }
        values.push_back(word.substr(equals + 1));
    }
    std::erase_if(named, [&](std::size_t place) {
        return place == values.size() || values[place].empty() || values[place].starts_with('-');
    });
    if (named.empty()) {
        return;
    }
    Words resolved(values.size());
    std::ranges::transform(values, resolved.begin(), resolved_path);
    for (const std::size_t place : named) {
        if (reports_.size() == most_reports) {
            refuse("too many JUnit files: a run takes {}; let checks share one", most_reports);
        }
        Report& report = reports_.try_emplace(resolved[place], Report{values[place]}).first->second;
        ++report.unfinished;
        const auto as_junit =
            std::ranges::count(named, resolved[place], [&](std::size_t other) { return resolved[other]; });
        report.named_twice = report.named_twice || std::ranges::count(resolved, resolved[place]) > as_junit;
    }
}

bool JunitReports::is_ours(const Report& report) const {
    return !report.named_twice && !files_.has_clash(report.path);
}

void JunitReports::start() {
    for (auto& [resolved, report] : reports_) {
        try {
            if (is_ours(report)) {
                open(report.path);
                spare_descriptors(report);
            }
        } catch (const Error& error) {
            // Other errors recur when a check opens the file, and are then recorded as that check's ERROR.
            if (error.kind() == ErrorKind::input) {
                throw;
            }
        }
    }
}

JunitFile& JunitReports::open(const std::string& path) {
    Report& report = reports_.try_emplace(resolved_path(path), Report{path}).first->second;
    try {
        files_.claim("the JUnit file", path, Access::write);
        return report.file ? *report.file : report.file.emplace(path);
    } catch (const Error& error) {
        report.was_refused = error.kind() == ErrorKind::input;
        throw;
    }
}

void JunitReports::note_done(const std::string& path) {
    if (const auto found = reports_.find(resolved_path(path)); found != reports_.end()) {
        --found->second.unfinished;
        spare_descriptors(found->second);
    }
}

void JunitReports::spare_descriptors(Report& report) const {
    constexpr std::size_t most_kept_open = 100;
    if (report.file && reports_.size() > most_kept_open) {
        report.file->rest();
    }
}

std::vector<Error> JunitReports::finish(const std::optional<Error>& cause) {
    const auto now = wall_clock();
    Record cut_short{.start = now, .end = now};
    if (cause) {
        cut_short.blame_station(*cause);
    } else {
        cut_short.result.findings.push_back({"aborted", "the run ended before all of its checks"});
    }
    std::vector<Error> errors;
    for (auto& [resolved, report] : reports_) {
        const bool was_reported = report.was_refused;
        try {
            if (report.unfinished > 0 && (report.file || is_ours(report))) {
                open(report.path).add(cut_short);
            }
            if (report.file) {
                report.file->finish();
            }
        } catch (const Error& error) {
            if (!was_reported) {
                errors.push_back(error);
            }
        }
        report.file.reset();
    }
    return errors;
}

}  // namespace dispmc::cli
