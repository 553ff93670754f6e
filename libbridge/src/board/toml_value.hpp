#pragma once

#include <toml++/toml.h>

#include <optional>
#include <string>
#include <vector>

#include "dispmc/error.hpp"

namespace dispmc {

/// A value in a TOML file that knows where it stands, so that each complaint can say so.
class TomlValue {
public:
    TomlValue(const toml::node& node, std::string key, const std::string& file)
        : node_(&node), key_(std::move(key)), file_(&file) {}

    [[nodiscard]] const std::string& key() const { return key_; }
    [[nodiscard]] std::size_t line() const { return node_->source().begin.line; }
    /// "file:line: "
    [[nodiscard]] std::string origin() const;
    [[noreturn]] void reject(std::string_view why) const;

    /// A string, or a whole number as its text.
    [[nodiscard]] std::string text() const;
    [[nodiscard]] bool boolean() const;
    [[nodiscard]] double number() const;
    [[nodiscard]] std::size_t integer(std::size_t least, std::size_t most) const;
    /// An array's elements; any other value counts as a list of one.
    [[nodiscard]] std::vector<TomlValue> list() const;

    /// A table's entries, in the order of the file.
    [[nodiscard]] std::vector<TomlValue> entries() const;
    [[nodiscard]] std::optional<TomlValue> find(std::string_view key) const;
    [[nodiscard]] TomlValue require(std::string_view key, std::string_view example) const;
    void allow_only(const std::vector<std::string>& keys) const;

    /// Passes the text to `parse`, and puts the origin before any error from it.
    template <typename Parser>
    auto parsed(const Parser& parse) const {
        const std::string value = text();
        try {
            return parse(value);
        } catch (const Error& error) {
            reject(error.what());
        }
    }

private:
    [[nodiscard]] const toml::table& table() const;

    const toml::node* node_;
    std::string key_;
    const std::string* file_;
};

}  // namespace dispmc
