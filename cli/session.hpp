#pragma once

#include <optional>
#include <string>
#include <vector>

#include "dispmc/display.hpp"
#include "settings.hpp"
#include "status.hpp"
#include "support/json.hpp"
#include "support/output_file.hpp"

namespace dispmc::cli {

/// Which command is running, and where it was written.
struct Origin {
    std::string_view command;
    std::string_view file;  ///< Empty on the command line.
    std::size_t line = 0;

    /// "file:line: " or nothing.
    [[nodiscard]] std::string prefix() const;
};

/// One board on one device, each loaded or opened when it is first needed, and the answers about them.
class Session {
public:
    Session(const Settings& settings, std::string device, std::optional<Board> board = std::nullopt);

    [[nodiscard]] const Settings& settings() const { return settings_; }
    [[nodiscard]] const std::string& device() const { return device_; }
    [[nodiscard]] bool simulated() const;
    const Board& board();
    Display& display();

    [[nodiscard]] const Origin& origin() const { return origin_; }
    void set_origin(const Origin& origin) { origin_ = origin; }
    [[nodiscard]] bool in_script() const { return !origin_.file.empty(); }

    /// Shows the frame and answers, both by the next `flush`, so that frames can share USB transfers.
    void queue(const Frame& frame, const ShowOptions& options);
    void flush();

    /// With --json, prints one line that holds `fields`; without, `text`.
    void answer(const Json& fields, std::string_view text = "", bool ok = true);
    /// Prints text for people: nothing with --json.
    void say(std::string_view text);
    /// Logs the error, and with --json answers with it.
    Status complain(const Error& error);
    void warn(const std::vector<std::string>& warnings);
    /// Draws the simulator's display for people.
    void draw() { draw(false); }
    /// The same, but over the last such drawing if that is still the last thing on a terminal.
    void animate();

    /// Once, at the end, if --svg asked for it.
    void save_picture();

    /// What the latest `raw --read` returned, for `expect`.
    std::optional<std::vector<std::string>> read_back;

private:
    struct Pending {
        Origin origin;
        std::vector<std::string> warnings;
    };

    [[nodiscard]] Json envelope(const Origin& origin, bool ok) const;
    void print_json(const Origin& origin, const Json& fields, bool ok) const;
    void draw(bool in_place);

    const Settings& settings_;
    std::string device_;
    std::optional<Board> board_;
    std::optional<Display> display_;
    std::optional<OutputFile> svg_;
    Origin origin_;
    std::vector<Pending> pending_;
    std::size_t drawn_lines_ = 0;
};

}  // namespace dispmc::cli
