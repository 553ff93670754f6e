#include "records/locked_log.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include <algorithm>
#include <thread>

#include "records/record_format.hpp"
#include "support/csv.hpp"
#include "support/encoding.hpp"
#include "support/fail.hpp"
#include "support/output_file.hpp"

namespace dispmc::records {
namespace {

constexpr std::chrono::milliseconds log_patience{5000};
constexpr std::size_t longest_row = std::size_t{1024} * 1024;
/// More than a row of either format usually has.
constexpr std::size_t end_size = 4096;

/// Whether a file is empty, or ends within the text that every log of its format begins with.
bool is_unopened(std::string_view start, bool csv) {
    const std::string opening = csv ? csv_header() : std::string(json_row_start);
    return start.size() < opening.size() && opening.starts_with(start);
}

}  // namespace

void require_log(int error, const std::filesystem::path& log) {
    if (error != 0) {
        fail(ErrorKind::io, "cannot write the log {}: {}", log.string(), write_trouble(error));
    }
}

LockedLog::LockedLog(std::filesystem::path path)
    : path_(std::move(path)),
      csv_(is_csv(path_)),
      file_(::open(path_.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC | O_NONBLOCK, 0666)) {
    require_log(file_ ? 0 : errno, path_);
    lock();
    require_log(S_ISREG(status().st_mode) ? 0 : EINVAL, path_);
    if (const std::string start = read(0, end_size); !is_unopened(start, csv_) && !is_own(start)) {
        fail(ErrorKind::io,
             "cannot append to {}: it does not begin like a dispmc {} log in UTF-8; move it away "
             "or name another file",
             path_.string(), csv_ ? "CSV" : "JSON Lines");
    }
}

void LockedLog::append(const std::string& rows) {
    before_ = ends();
    const bool unopened = is_unopened(before_.head, csv_);
    appended_ =
        unopened ? ((csv_ ? csv_header() : "") + rows).substr(before_.head.size()) : line_ending() + rows;
    int error = write_all(file_.get(), appended_);
    if (error == 0 && ::fdatasync(file_.get()) != 0) {
        error = errno;
    }
    if (error != 0) {
        take_back();
    }
    require_log(error, path_);
    require_log(status().st_nlink > 0 ? 0 : ENOENT, path_);
    if (unopened) {
        sync_folder();
    }
}

LogEnds LockedLog::ends() const {
    const auto size = static_cast<std::size_t>(status().st_size);
    const std::size_t most = std::min(size, end_size);
    return {read(0, most), read(size - most, most), size};
}

LogEnds LockedLog::ends_after_append() const {
    const std::string tail = before_.tail + appended_;
    return {(before_.head + appended_).substr(0, end_size),
            tail.substr(tail.size() - std::min(tail.size(), end_size)), before_.size + appended_.size()};
}

std::filesystem::path LockedLog::open_path() const {
    return fmt::format("/proc/self/fd/{}", file_.get());
}

struct stat LockedLog::status() const {
    struct stat result {};
    require_log(::fstat(file_.get(), &result) == 0 ? 0 : errno, path_);
    return result;
}

void LockedLog::lock() const {
    const auto deadline = std::chrono::steady_clock::now() + log_patience;
    while (::flock(file_.get(), LOCK_EX | LOCK_NB) != 0) {
        require_log(errno == EWOULDBLOCK || errno == EINTR ? 0 : errno, path_);
        if (std::chrono::steady_clock::now() > deadline) {
            fail(ErrorKind::io,
                 "cannot write the log {}: another program has kept it locked for 5 s; close it",
                 path_.string());
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
}

std::string LockedLog::read(std::size_t offset, std::size_t most) const {
    std::string bytes(most, '\0');
    const ssize_t count = ::pread(file_.get(), bytes.data(), bytes.size(), static_cast<off_t>(offset));
    require_log(count < 0 ? errno : 0, path_);
    bytes.resize(static_cast<std::size_t>(count));
    return bytes;
}

/// A spreadsheet may have saved it again with other separators or in UTF-16, and jq with its keys sorted.
bool LockedLog::is_own(std::string_view start) const {
    const Encoding encoding = detect_encoding(start);
    start.remove_prefix(encoding.mark_size);
    std::string line(start.substr(0, start.find_first_of("\r\n")));
    if (encoding.unit_size > 1) {
        return false;
    }
    if (csv_) {
        std::erase(line, '"');
        return line + '\n' == csv_header();
    }
    const auto has = [&](std::string_view key) { return line.find(key) != std::string::npos; };
    return line.starts_with(json_row_start) || (line.starts_with('{') && has(R"("dut_id")") &&
                                                has(R"("outcome_details")") && has(R"("clock_hz")"));
}

/// What ends a last line that a power cut tore or a person typed, so that the next row stands alone.
std::string LockedLog::line_ending() const {
    if (before_.tail.ends_with('\n')) {
        return "";
    }
    const std::string tail = read(before_.size - std::min(before_.size, longest_row), longest_row);
    CsvSplitter splitter;
    splitter.split(std::string_view(tail).substr(tail.find_last_of("\r\n") + 1), ',');
    return csv_ && splitter.has_open_quote() ? "\"\n" : "\n";
}

/// Only if all that the file has gained is part of the row: a writer that takes no lock may have come
/// between.
void LockedLog::take_back() const {
    if (const std::string gained = read(before_.size, appended_.size() + 1);
        !gained.empty() && appended_.starts_with(gained)) {
        require_log(::ftruncate(file_.get(), static_cast<off_t>(before_.size)) == 0 ? 0 : errno, path_);
    }
}

/// Lets a new file's name survive a power cut. Not every folder may be opened or synced.
void LockedLog::sync_folder() const {
    const std::filesystem::path folder = path_.has_parent_path() ? path_.parent_path() : ".";
    ::fsync(FileDescriptor(::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)).get());
}

}  // namespace dispmc::records
