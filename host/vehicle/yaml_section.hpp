#pragma once

#include <yaml-cpp/yaml.h>

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "host/geometry/range.hpp"

namespace headway {

/// A YAML mapping, read strictly. Every method throws an InputError that names the line and the
/// key.
class YamlSection {
 public:
  using Keys = std::initializer_list<std::string_view>;

  /// The top of a file that holds one document.
  static YamlSection parse(std::string_view text, const std::string& source);

  /// Refuses a key that is repeated, or not among `keys`.
  void allow(Keys keys) const;

  YamlSection section(const std::string& key, Keys keys) const;
  /// A list of at least one mapping.
  std::vector<YamlSection> sections(const std::string& key, Keys keys) const;
  std::string text(const std::string& key) const;
  double number(const std::string& key, Range range) const;

  [[noreturn]] void refuse(const std::string& key, const std::string& complaint) const;

 private:
  YamlSection(const YAML::Node& node, std::string source, std::string path);

  YAML::Node value(const std::string& key) const;
  std::string path_of(const std::string& key) const;

  YAML::Node node_;
  std::string source_;
  std::string path_;
};

}  // namespace headway
