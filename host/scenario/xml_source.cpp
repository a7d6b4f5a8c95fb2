#include "host/scenario/xml_source.hpp"

#include <fmt/format.h>

#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <utility>

#include "host/input_error.hpp"

namespace headway {
namespace {

constexpr double kLargestNumber = 1e9;

bool is_utf8(std::string_view bytes) {
  int awaited = 0;
  for (const char byte : bytes) {
    const int ones = std::countl_one(static_cast<unsigned char>(byte));
    if ((ones == 1) != (awaited > 0) || ones > 4) return false;
    awaited = ones > 1 ? ones - 1 : awaited - ones;
  }
  return awaited == 0;
}

/// The parser counts its offsets in UTF-8, whatever the file's encoding.
int line_at(std::string_view bytes, pugi::xml_encoding encoding, std::ptrdiff_t offset) {
  const bool big_endian =
      encoding == pugi::encoding_utf16_be || encoding == pugi::encoding_utf32_be;
  std::size_t width = 1;
  if (encoding == pugi::encoding_utf16_le || encoding == pugi::encoding_utf16_be) width = 2;
  if (encoding == pugi::encoding_utf32_le || encoding == pugi::encoding_utf32_be) width = 4;
  int line = 1;
  for (std::size_t at = 0; offset > 0 && at + width <= bytes.size(); at += width) {
    std::uint32_t unit = 0;
    for (std::size_t i = 0; i < width; ++i) {
      unit = unit << 8 | static_cast<unsigned char>(bytes[at + (big_endian ? i : width - 1 - i)]);
    }
    if (unit == '\n') ++line;
    const bool surrogate = unit >= 0xD800 && unit < 0xE000;
    if (encoding == pugi::encoding_utf8 || unit < 0x80) {
      offset -= 1;
    } else {
      offset -= unit < 0x800 || surrogate ? 2 : 3;
    }
  }
  return line;
}

/// Such as `lanelet 7/leftBound/point/x`.
std::string path_of(pugi::xml_node node) {
  std::string path;
  for (; node.parent().type() == pugi::node_element; node = node.parent()) {
    const pugi::xml_attribute id = node.attribute("id");
    path = fmt::format("{}{}{}{}{}", node.name(), id ? " " : "", trimmed(id.value()),
                       path.empty() ? "" : "/", path);
  }
  return path.empty() ? node.name() : path;
}

}  // namespace

XmlSource::XmlSource(std::string_view bytes, std::string name)
    : bytes_(bytes), name_(std::move(name)) {
  pugi::xml_parse_result result = document_.load_buffer(bytes.data(), bytes.size());
  if (result.encoding == pugi::encoding_utf8 && !is_utf8(bytes)) {
    // Only names can hold such bytes, so a wrong guess at the code page changes no drive.
    result = document_.load_buffer(bytes.data(), bytes.size(), pugi::parse_default,
                                   pugi::encoding_latin1);
  }
  encoding_ = result.encoding;
  if (!result) {
    throw InputError(place(result.offset), fmt::format("broken XML: {}", result.description()));
  }
}

void XmlSource::fail(pugi::xml_node node, const std::string& complaint) const {
  throw InputError(fmt::format("{}: {}", place(node.offset_debug()), path_of(node)), complaint);
}

pugi::xml_node XmlSource::child(pugi::xml_node parent, const char* name) const {
  const pugi::xml_node node = parent.child(name);
  if (!node) fail(parent, fmt::format("<{}> is missing", name));
  return node;
}

double XmlSource::number(pugi::xml_node node, std::string_view text) const {
  const std::string word = trimmed(text);
  const char* const end = word.data() + word.size();
  double value = 0;
  const auto [stop, error] =
      std::from_chars(word.data() + (word.starts_with('+') ? 1 : 0), end, value);
  if (error != std::errc() || stop != end || !std::isfinite(value)) {
    fail(node, fmt::format("'{:.40}' is not a finite number", word));
  }
  if (std::abs(value) > kLargestNumber) {
    fail(node, fmt::format("{} is beyond {:g}", value, kLargestNumber));
  }
  return value + 0.0;  // turns -0 into 0
}

std::string XmlSource::place(std::ptrdiff_t offset) const {
  return fmt::format("{}:{}", name_, line_at(bytes_, encoding_, offset));
}

std::string trimmed(std::string_view text) {
  constexpr std::string_view kSpace = " \t\r\n";
  const std::size_t first = text.find_first_not_of(kSpace);
  if (first == std::string_view::npos) return {};
  return std::string(text.substr(first, text.find_last_not_of(kSpace) - first + 1));
}

}  // namespace headway
