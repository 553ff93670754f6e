#include "support/json.hpp"

#include <nlohmann/json.hpp>

namespace dispmc {

using nlohmann::ordered_json;

Json::Json(std::initializer_list<std::pair<std::string_view, Json>> members)
    : value_(std::make_unique<ordered_json>(ordered_json::value_t::object)) {
    for (const auto& [key, value] : members) {
        set(key, value);
    }
}

Json::Json(std::string_view text) : value_(std::make_unique<ordered_json>(text)) {}
Json::Json(bool value) : value_(std::make_unique<ordered_json>(value)) {}
Json::Json(double value) : value_(std::make_unique<ordered_json>(value)) {}
Json::Json(std::int64_t value) : value_(std::make_unique<ordered_json>(value)) {}
Json::Json(std::uint64_t value) : value_(std::make_unique<ordered_json>(value)) {}
Json::Json(const Json& other) : value_(std::make_unique<ordered_json>(*other.value_)) {}
Json::Json(Json&& other) noexcept = default;
Json::~Json() = default;

Json& Json::operator=(Json other) noexcept {
    value_ = std::move(other.value_);
    return *this;
}

Json Json::array() {
    Json json;
    *json.value_ = ordered_json::array();
    return json;
}

Json Json::null() {
    Json json;
    *json.value_ = nullptr;
    return json;
}

bool Json::is_valid(std::string_view text) {
    return ordered_json::accept(text);
}

void Json::push_back(Json item) {
    value_->push_back(std::move(*item.value_));
}

void Json::push_back(std::string_view key, Json item) {
    (*value_)[std::string(key)].push_back(std::move(*item.value_));
}

void Json::set(std::string_view key, Json value) {
    // An object that grows copies all that it holds, since its keys cannot be moved.
    if (auto* const members = value_->get_ptr<ordered_json::object_t*>()) {
        members->reserve(16);
    }
    (*value_)[std::string(key)] = std::move(*value.value_);
}

void Json::update(const Json& other) {
    value_->update(*other.value_);
}

std::string Json::text() const {
    return value_->dump(-1, ' ', false, ordered_json::error_handler_t::replace);
}

}  // namespace dispmc
