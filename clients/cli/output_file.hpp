#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace headway::cli {

/// A file that is written later, and either wholly or not at all.
class OutputFile {
 public:
  /// Throws InputError now if `path` cannot be written. It leaves an existing file as it is.
  explicit OutputFile(const std::string& path);

  const std::filesystem::path& target() const { return target_; }
  void write(std::string_view content) const;

 private:
  /// A device or a pipe is written in place: renaming would replace it.
  bool is_stream() const;
  std::filesystem::path draft() const;

  std::string name_;
  std::filesystem::path target_;
};

}  // namespace headway::cli
