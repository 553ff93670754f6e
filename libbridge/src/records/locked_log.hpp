#pragma once

#include <sys/stat.h>

#include <filesystem>
#include <string>

#include "support/file_descriptor.hpp"

namespace dispmc::records {

/// Fails for an errno from writing a log, unless it is 0.
void require_log(int error, const std::filesystem::path& log);

/// The bytes by which a log is known again.
struct LogEnds {
    std::string head;
    std::string tail;
    std::size_t size = 0;
};

/// A regular log, open and locked. It is opened anew for each row, so that it can be rotated under a station.
class LockedLog {
public:
    /// Fails if the file is anything but a log that these rows belong in.
    explicit LockedLog(std::filesystem::path path);

    /// The rows are on the disk when this returns.
    void append(const std::string& rows);
    /// Removes what the last `append` wrote.
    void take_back() const;

    [[nodiscard]] LogEnds ends() const;
    /// As the last `append` left them. A program that takes no lock may have changed the file since.
    [[nodiscard]] LogEnds ends_after_append() const;
    /// Names this very file while it is open, even once it has been renamed.
    [[nodiscard]] std::filesystem::path open_path() const;

private:
    [[nodiscard]] std::string read(std::size_t offset, std::size_t most) const;
    [[nodiscard]] struct stat status() const;
    void lock() const;
    [[nodiscard]] bool is_own(std::string_view start) const;
    [[nodiscard]] std::string line_ending() const;
    void sync_folder() const;

    std::filesystem::path path_;
    bool csv_;
    FileDescriptor file_;
    // Of the last `append`.
    LogEnds before_;
    std::string appended_;
};

}  // namespace dispmc::records
