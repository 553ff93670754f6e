#include "support/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include "support/fail.hpp"

namespace dispmc {

int write_all(int descriptor, std::string_view text) {
    while (!text.empty()) {
        const ssize_t written = ::write(descriptor, text.data(), text.size());
        if (written >= 0) {
            text.remove_prefix(static_cast<std::size_t>(written));
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

OutputFile::OutputFile(std::filesystem::path path) : path_(std::move(path)) {
    // Without O_NONBLOCK, a FIFO that nobody reads would make the open wait for ever.
    file_ =
        FileDescriptor(::open(path_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NONBLOCK, 0666));
    require(file_ && ::fcntl(file_.get(), F_SETFL, 0) == 0 ? 0 : errno);
    struct stat status {};
    regular_ = ::fstat(file_.get(), &status) == 0 && S_ISREG(status.st_mode);
}

void OutputFile::append(std::string_view text) {
    require(write_all(file_.get(), text));
}

void OutputFile::write_at(std::size_t offset, std::string_view text) {
    require(::lseek(file_.get(), static_cast<off_t>(offset), SEEK_SET) < 0 ? errno : 0);
    append(text);
}

void OutputFile::truncate(std::size_t size) {
    require(::ftruncate(file_.get(), static_cast<off_t>(size)) == 0 ? 0 : errno);
}

void OutputFile::require(int error) const {
    if (error != 0) {
        fail(ErrorKind::io, "cannot write {}: {}; check the path, its permissions and the free space",
             path_.string(), errno_text(error));
    }
}

}  // namespace dispmc
