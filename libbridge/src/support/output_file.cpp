#include "support/output_file.hpp"

#include <fcntl.h>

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
}

void OutputFile::append(std::string_view text) {
    written_ = true;
    require(write_all(file_.get(), text));
}

void OutputFile::replace(std::string_view text) {
    if (written_) {
        require(::ftruncate(file_.get(), 0) == 0 && ::lseek(file_.get(), 0, SEEK_SET) == 0 ? 0 : errno);
    }
    append(text);
}

void OutputFile::require(int error) const {
    if (error != 0) {
        fail(ErrorKind::io, "cannot write {}: {}; check the path, its permissions and the free space",
             path_.string(), errno_text(error));
    }
}

}  // namespace dispmc
