#include "clients/cli/json_syntax.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>
#include <string_view>
#include <vector>

#include "host/input_error.hpp"

namespace headway::cli {
namespace {

constexpr std::size_t kMostLevels = 64;
constexpr std::size_t kLongestComplaint = 200;

/// Follows the parser through a document, to know where it is when something is wrong.
class PathTracker final : public nlohmann::json::json_sax_t {
 public:
  PathTracker(std::string_view text, const std::string& name) : text_(text), name_(name) {}

  bool null() override { return end_value(); }
  bool boolean(bool /*value*/) override { return end_value(); }
  bool number_integer(number_integer_t /*value*/) override { return end_value(); }
  bool number_unsigned(number_unsigned_t /*value*/) override { return end_value(); }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) override {
    return end_value();
  }
  bool string(string_t& /*value*/) override { return end_value(); }
  bool binary(binary_t& /*value*/) override { return end_value(); }
  bool start_object(std::size_t /*size*/) override { return enter(false); }
  bool start_array(std::size_t /*size*/) override { return enter(true); }
  bool end_object() override { return leave(); }
  bool end_array() override { return leave(); }

  bool key(string_t& key) override {
    levels_.back().key = key;
    if (!levels_.back().keys.insert(key).second) throw InputError(place(), "is given twice");
    return true;
  }

  bool parse_error(std::size_t bytes_read, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    const std::string_view before = text_.substr(0, bytes_read - 1);
    const std::size_t line_start = before.rfind('\n') + 1;
    throw InputError(
        fmt::format("{}, line {}, column {}", place(), std::ranges::count(before, '\n') + 1,
                    before.size() - line_start + 1),
        complaint(text_.substr(before.size()), error.what()));
  }

 private:
  struct Level {
    bool is_array = false;
    int index = 0;
    std::string key;  ///< empty between the members of an object
    std::set<std::string> keys;
  };

  static std::string complaint(std::string_view rest, std::string_view library_text) {
    if (rest.starts_with("NaN") || rest.starts_with("Infinity")) return "must be a finite number";
    const std::size_t dash = library_text.find(" - ");
    const std::size_t start =
        dash != std::string_view::npos ? dash + 3 : library_text.find(' ') + 1;
    const std::string_view reason = library_text.substr(start, kLongestComplaint);
    return fmt::format("not valid JSON: {}", reason.substr(0, reason.find("; last read")));
  }

  std::string place() const {
    std::string path;
    for (const Level& level : levels_) {
      if (level.is_array) path += fmt::format("[{}]", level.index);
      if (!level.key.empty()) path += (path.empty() ? "" : ".") + level.key;
    }
    return path.empty() ? name_ : name_ + ": " + path;
  }

  void require_outer_object() const {
    if (levels_.empty()) throw InputError(name_, "must hold one JSON object, in braces");
  }

  bool enter(bool is_array) {
    if (is_array) require_outer_object();
    if (levels_.size() == kMostLevels) {
      throw InputError(place(), fmt::format("is nested deeper than {} levels", kMostLevels));
    }
    levels_.push_back({is_array});
    return true;
  }

  bool leave() {
    levels_.pop_back();
    return levels_.empty() || end_value();
  }

  bool end_value() {
    require_outer_object();
    ++levels_.back().index;
    levels_.back().key.clear();
    return true;
  }

  std::string_view text_;
  const std::string& name_;
  std::vector<Level> levels_;
};

}  // namespace

void check_json_syntax(const std::string& text, const std::string& name) {
  if (text.find_first_not_of(" \t\r\n") == std::string::npos) throw InputError(name, "is empty");
  PathTracker tracker(text, name);
  nlohmann::json::sax_parse(text, &tracker);
}

}  // namespace headway::cli
