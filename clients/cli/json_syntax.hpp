#pragma once

#include <string>

namespace headway::cli {

/// Refuses text that is not one JSON object, repeats a key, or nests deeper than any request. The
/// InputError gives the field's path, and for broken syntax the file's `name`, line and column.
void check_json_syntax(const std::string& text, const std::string& name);

}  // namespace headway::cli
