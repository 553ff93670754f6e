#pragma once

#include "records/locked_log.hpp"
#include "records/row.hpp"
#include "support/spool.hpp"

namespace dispmc {

/// A regular log, and the rows that this station has written to it. If something takes them out, as when an
/// older copy is saved over the log, they are written again. A log that was rotated has not lost them.
class KeptLog {
public:
    /// Makes sure now that rows can be appended.
    explicit KeptLog(std::filesystem::path path);

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

    /// False if the rows are seen to be in the log, or in the file that it was rotated to.
    bool may_have_lost_rows();
    /// Returns how many it had to write again.
    std::size_t restore(records::LockedLog& log);

    /// Call it once the record's row is in the log for good.
    void keep(const records::LockedLog& log, const Record& record, const records::Precedent& precedent,
              const std::string& row);

    /// "2 records of this run ('SN1', 'SN2')".
    [[nodiscard]] std::string describe_rows() const;

private:
    void mark(const records::LockedLog& log, records::LogEnds ends);
    void mark_append(const records::LockedLog& log);
    [[nodiscard]] bool has_mark(int descriptor) const;
    [[nodiscard]] bool was_rotated() const;
    [[nodiscard]] std::vector<bool> find_missing();

    std::filesystem::path path_;
    std::unique_ptr<records::DetailsPool> pool_ = std::make_unique<records::DetailsPool>();
    std::vector<std::pair<std::string, records::LoggedCheck>> checks_;
    Spool rows_;
    // How the log was when it last held all of those.
    FileDescriptor file_;
    records::LogEnds mark_;
    bool is_in_doubt_ = false;  ///< The mark vouches only for the latest rows.
};

}  // namespace dispmc
