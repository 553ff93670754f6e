#pragma once

#include <map>
#include <optional>

#include "command.hpp"
#include "text/line_splitter.hpp"

namespace dispmc::cli {

struct ScriptStep {
    Origin origin;
    Action action;
};

/// Turns script lines into actions, through the commands' own parsers.
class ScriptCompiler {
public:
    /// `file` must outlive the steps.
    ScriptCompiler(Session& session, std::string_view file) : session_(session), file_(file) {}

    /// Empty for a blank line or a comment. Sets the session's origin, for the sake of any error.
    std::optional<ScriptStep> compile(const TextLine& line);

private:
    struct Entry {
        explicit Entry(const CommandType& type);

        std::unique_ptr<Command> command;
        Parser parser;
    };

    Session& session_;
    std::string_view file_;
    std::map<const CommandType*, Entry> entries_;
};

}  // namespace dispmc::cli
