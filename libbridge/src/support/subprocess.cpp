#include "support/subprocess.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>

#include "support/fail.hpp"
#include "support/file_descriptor.hpp"
#include "support/output_file.hpp"

namespace dispmc {
namespace {

constexpr std::size_t most_output = 16384;
/// Between SIGTERM and SIGKILL, for a command to clean up.
constexpr std::chrono::seconds grace{1};

std::vector<char*> pointers_to(std::vector<std::string>& texts) {
    std::vector<char*> pointers;
    pointers.reserve(texts.size() + 1);
    for (std::string& text : texts) {
        pointers.push_back(text.data());
    }
    pointers.push_back(nullptr);
    return pointers;
}

std::vector<std::string> environment_with(const std::map<std::string, std::string>& variables) {
    std::vector<std::string> entries;
    for (char* const* entry = environ; *entry != nullptr; ++entry) {
        const std::string text(*entry);
        if (!variables.contains(text.substr(0, text.find('=')))) {
            entries.push_back(text);
        }
    }
    for (const auto& [name, value] : variables) {
        entries.push_back(fmt::format("{}={}", name, value));
    }
    return entries;
}

/// The kernel then throws each child's exit status away.
bool ignores_children() {
    struct sigaction action {};
    ::sigaction(SIGCHLD, nullptr, &action);
    return action.sa_handler == SIG_IGN || (action.sa_flags & SA_NOCLDWAIT) != 0;
}

/// A shell between us and the program, which writes the program's status to descriptor 3.
std::vector<std::string> behind_reporter(std::vector<std::string> words) {
    words.insert(words.begin(), {"/bin/sh", "-c", R"(trap : TERM; "$@" 3>&-; echo $? >&3)", "sh"});
    return words;
}

class ChildProcess {
public:
    ChildProcess(const ShellJob& job, bool own_group) : job_(job), own_group_(own_group) {}
    ChildProcess(const ChildProcess&) = delete;
    ChildProcess& operator=(const ChildProcess&) = delete;

    /// Until it is reaped here, no other process can take its number or its group's.
    ~ChildProcess() {
        if (pid_ > 0) {
            if (result_.end != End::succeeded) {
                send(SIGKILL);
            }
            TEMP_FAILURE_RETRY(waitpid(pid_, nullptr, 0));
        }
    }

    ProcessResult run(std::vector<std::string> words) {
        if (ignores_children()) {
            words = behind_reporter(std::move(words));
            status_file_ = FileDescriptor(memfd_create("status", MFD_CLOEXEC));
            own_group_ = true;  // a signal must reach both
        }
        if (const int error = start(words); error != 0) {
            return {End::not_started, errno_text(error)};
        }
        const auto deadline = now() + job_.time_allowed;
        while (!has_ended()) {
            if (const bool late = now() >= deadline; late || (job_.proceed && !job_.proceed())) {
                ask_to_end();
                result_.end = late ? End::timed_out : End::stopped;
                break;
            }
            collect(10);
        }
        // A pipe holds no more than this, and what it left running may write on for ever.
        for (int reads = 0; reads < 4 && collect(0); ++reads) {
        }
        return result_;
    }

private:
    using End = ProcessResult::End;

    static std::chrono::steady_clock::time_point now() { return std::chrono::steady_clock::now(); }

    /// Returns an errno value.
    int start(std::vector<std::string>& words) {
        // A file, since a pipe would make us wait for a program that does not read.
        const FileDescriptor input(memfd_create("input", MFD_CLOEXEC));
        std::array<int, 2> ends{};
        if (const int error = input ? write_all(input.get(), job_.input) : errno; error != 0) {
            return error;
        }
        if (lseek(input.get(), 0, SEEK_SET) != 0 || pipe2(ends.data(), O_CLOEXEC) != 0) {
            return errno;
        }
        pipe_ = FileDescriptor(ends[0]);
        const FileDescriptor output(ends[1]);
        std::vector<std::string> environment = environment_with(job_.variables);

        posix_spawn_file_actions_t actions;
        posix_spawn_file_actions_init(&actions);
        posix_spawn_file_actions_adddup2(&actions, input.get(), STDIN_FILENO);
        posix_spawn_file_actions_adddup2(&actions, output.get(), STDOUT_FILENO);
        posix_spawn_file_actions_adddup2(&actions, output.get(), STDERR_FILENO);
        if (status_file_) {
            posix_spawn_file_actions_adddup2(&actions, status_file_.get(), 3);
        }
        // It would inherit that we ignore these, and a shell's pipelines rely on them.
        sigset_t ordinary;
        sigemptyset(&ordinary);
        sigaddset(&ordinary, SIGPIPE);
        sigaddset(&ordinary, SIGXFSZ);
        sigaddset(&ordinary, SIGCHLD);
        posix_spawnattr_t attributes;
        posix_spawnattr_init(&attributes);
        posix_spawnattr_setsigdefault(&attributes, &ordinary);
        posix_spawnattr_setflags(&attributes, static_cast<short>(POSIX_SPAWN_SETSIGDEF |
                                                                 (own_group_ ? POSIX_SPAWN_SETPGROUP : 0)));
        pid_t pid = 0;
        const int error = posix_spawnp(&pid, words.front().c_str(), &actions, &attributes,
                                       pointers_to(words).data(), pointers_to(environment).data());
        posix_spawnattr_destroy(&attributes);
        posix_spawn_file_actions_destroy(&actions);
        pid_ = error == 0 ? pid : 0;
        return error;
    }

    bool has_ended() {
        siginfo_t info{};
        if (waitid(P_PID, static_cast<id_t>(pid_), &info, WEXITED | WNOHANG | WNOWAIT) != 0) {
            take_reported_status();
        } else if (info.si_pid == 0) {
            return false;
        } else {
            result_.status = info.si_status;
            result_.end = info.si_code != CLD_EXITED ? End::killed
                          : info.si_status == 0      ? End::succeeded
                                                     : End::failed;
        }
        return true;
    }

    void take_reported_status() {
        std::array<char, 8> text{};
        if (::pread(status_file_.get(), text.data(), text.size() - 1, 0) > 0) {
            result_.status = static_cast<int>(std::strtol(text.data(), nullptr, 10));
            result_.end = result_.status == 0 ? End::succeeded : End::failed;
        } else {
            result_ = {End::not_started, "its exit status was lost"};
        }
        // Nothing keeps its number for us now, but a group keeps it while it has members.
        pid_ = own_group_ ? pid_ : 0;
    }

    void ask_to_end() {
        send(SIGTERM);
        for (const auto deadline = now() + grace; !has_ended() && now() < deadline;) {
            collect(10);
        }
    }

    void send(int signal) const { kill(own_group_ ? -pid_ : pid_, signal); }

    /// Waits a moment for output, and returns whether there was some. Closes the pipe at its end.
    bool collect(int wait_ms) {
        pollfd watched{pipe_.get(), POLLIN, 0};  // On a closed pipe, this only waits.
        if (poll(&watched, 1, pipe_ ? wait_ms : std::min(wait_ms, 1)) <= 0) {
            return false;
        }
        std::array<char, most_output> buffer{};
        const ssize_t count = TEMP_FAILURE_RETRY(read(pipe_.get(), buffer.data(), buffer.size()));
        if (count <= 0) {
            pipe_ = FileDescriptor();
            return false;
        }
        std::string& output = result_.output;
        output.append(buffer.data(), static_cast<std::size_t>(count));
        output.erase(0, output.size() - std::min(output.size(), most_output));
        return true;
    }

    const ShellJob& job_;
    bool own_group_;
    pid_t pid_ = 0;
    FileDescriptor pipe_;
    FileDescriptor status_file_;  ///< Only behind a reporter.
    ProcessResult result_;
};

}  // namespace

ProcessResult run_program(std::vector<std::string> words, std::chrono::milliseconds time_allowed) {
    const ShellJob limits{.time_allowed = time_allowed};
    return ChildProcess(limits, false).run(std::move(words));
}

ProcessResult run_shell(const ShellJob& job) {
    return ChildProcess(job, true).run({"/bin/sh", "-c", "--", job.command});
}

}  // namespace dispmc
