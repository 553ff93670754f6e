#include "script/compiler.hpp"

#include "io/line_reader.hpp"
#include "script/words.hpp"
#include "support/fail.hpp"
#include "support/strings.hpp"

namespace dispmc::cli {
namespace {

const CommandType& find_type(const std::string& name) {
    for (const CommandType& type : command_types()) {
        if (type.in_scripts && name == type.name) {
            return type;
        }
    }
    Words known;
    for (const CommandType& type : command_types()) {
        if (type.in_scripts) {
            known.emplace_back(type.name);
        }
    }
    refuse("{} is no script command; {}", quote(name), suggest(name, known));
}

}  // namespace

ScriptCompiler::Entry::Entry(const CommandType& type)
    : command(type.make()), parser(type.name, type.summary) {
    command->declare(parser);
}

std::optional<ScriptStep> ScriptCompiler::compile(const TextLine& line) {
    session_.set_origin({"", file_, line.number});
    require_whole(line);
    Words words = split_words(line.text);
    if (words.empty()) {
        return std::nullopt;
    }
    const CommandType& type = find_type(words.front());
    session_.set_origin({type.name, file_, line.number});
    Entry& entry = entries_.try_emplace(&type, type).first->second;
    words.erase(words.begin());
    if (entry.parser.parse(std::move(words))) {
        refuse("--help does nothing in a script; see 'man dispmc'");
    }
    return ScriptStep{session_.origin(), entry.command->prepare(session_)};
}

}  // namespace dispmc::cli
