#include "station/kept_log.hpp"

#include <fcntl.h>

#include <algorithm>
#include <map>

#include "records/board_id.hpp"
#include "records/copies.hpp"
#include "records/log_scanner.hpp"
#include "support/strings.hpp"

namespace dispmc {
namespace {

FileDescriptor open_to_read(const std::filesystem::path& path) {
    return FileDescriptor(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY));
}

bool has_bytes(int descriptor, std::size_t offset, const std::string& bytes) {
    std::string found(bytes.size(), '\0');
    return ::pread(descriptor, found.data(), found.size(), static_cast<off_t>(offset)) == std::ssize(found) &&
           found == bytes;
}

}  // namespace

KeptLog::KeptLog(std::filesystem::path path) : path_(std::move(path)) {
    const records::LockedLog trial(path_);
}

void KeptLog::keep(const records::LockedLog& log, const Record& record, const records::Precedent& precedent,
                   const std::string& row) {
    mark_append(log);
    checks_.emplace_back(records::spell_id(record.dut_id), records::check_of(record, precedent, *pool_));
    rows_.append(row);
}

std::string KeptLog::describe_rows() const {
    std::vector<std::string> ids;
    ids.reserve(checks_.size());
    for (const auto& [id, check] : checks_) {
        ids.push_back(quote(id));
    }
    return count_of(checks_.size(), "record") + " of this run (" + join(ids) + ')';
}

void KeptLog::mark(const records::LockedLog& log, records::LogEnds ends) {
    file_ = open_to_read(log.open_path());
    mark_ = std::move(ends);
    const std::size_t first_row = records::is_csv(path_) ? mark_.head.find('\n') + 1 : 0;
    mark_.head.resize(std::min(mark_.head.find('\n', first_row), mark_.head.size()));
}

/// Other programs take no lock. So the new mark is what was written, not what the file holds now, and the old
/// one is checked after the write.
void KeptLog::mark_append(const records::LockedLog& log) {
    is_in_doubt_ = may_have_lost_rows();
    mark(log, log.ends_after_append());
}

bool KeptLog::has_mark(int descriptor) const {
    return has_bytes(descriptor, mark_.size - mark_.tail.size(), mark_.tail);
}

bool KeptLog::was_rotated() const {
    if (has_bytes(open_to_read(path_).get(), 0, mark_.head)) {
        return false;  // a new log begins with another row
    }
    if (struct stat moved{};
        ::fstat(file_.get(), &moved) == 0 && moved.st_nlink > 0 && has_mark(file_.get())) {
        return true;
    }
    // It may have been copied and then emptied, as logrotate's copytruncate does.
    std::error_code error;
    std::filesystem::directory_iterator entry(path_.has_parent_path() ? path_.parent_path() : ".", error);
    for (; !error && entry != std::filesystem::directory_iterator(); entry.increment(error)) {
        if (std::error_code gone; entry->path().filename().string().starts_with(path_.stem().string()) &&
                                  entry->is_regular_file(gone) &&
                                  has_mark(open_to_read(entry->path()).get())) {
            return true;
        }
    }
    return false;
}

bool KeptLog::may_have_lost_rows() {
    if (is_in_doubt_) {
        return true;
    }
    if (checks_.empty() || has_mark(open_to_read(path_).get())) {
        return false;
    }
    if (was_rotated()) {
        checks_.clear();
        rows_ = {};
    }
    return !checks_.empty();
}

std::vector<bool> KeptLog::find_missing() {
    struct Rows {
        std::vector<std::size_t> own;  ///< Their places in `checks_`. They come first in `all`.
        std::vector<records::LoggedCheck> all;
    };
    std::map<std::string, Rows, std::less<>> by_id;
    for (std::size_t index = 0; index < checks_.size(); ++index) {
        Rows& rows = by_id[checks_[index].first];
        rows.own.push_back(index);
        rows.all.push_back(checks_[index].second);
    }
    try {
        records::LogScanner(path_, *pool_)
            .read({[&](const std::string& id, const records::LoggedCheck& row) {
                       by_id[id].all.push_back(row);
                   },
                   [&](std::string_view id) { return by_id.contains(id); }});
    } catch (const Error& error) {
        throw Error(ErrorKind::io, error.what());
    }
    std::vector<bool> missing(checks_.size());
    for (const auto& [id, rows] : by_id) {
        const std::vector<std::size_t> originals = records::find_originals(!id.empty(), rows.all);
        std::vector<bool> is_logged(originals.size());
        for (std::size_t row = rows.own.size(); row < originals.size(); ++row) {
            is_logged[originals[row]] = true;
        }
        for (std::size_t row = 0; row < rows.own.size(); ++row) {
            missing[rows.own[row]] = !is_logged[originals[row]];
        }
    }
    return missing;
}

std::size_t KeptLog::restore(records::LockedLog& log) {
    records::LogEnds searched = log.ends();
    const std::vector<bool> missing = find_missing();
    std::string lost;
    std::size_t row = 0;
    rows_.replay([&](std::string_view piece) {
        for (const char c : piece) {
            lost.append(missing[row] ? 1 : 0, c);
            row += c == '\n' ? 1 : 0;
        }
        return true;
    });
    if (!lost.empty()) {
        log.append(lost);
    }
    mark(log, std::move(searched));
    is_in_doubt_ = false;
    if (!lost.empty()) {
        mark_append(log);
    }
    return static_cast<std::size_t>(std::ranges::count(lost, '\n'));
}

}  // namespace dispmc
