#include "server/request_parser.hpp"

#include <fmt/core.h>
#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/message.h>
#include <google/protobuf/wire_format.h>

#include "server/field.hpp"
#include "server/limits.hpp"

namespace headway::server {
namespace {

using google::protobuf::Descriptor;
using google::protobuf::internal::WireFormat;
using google::protobuf::internal::WireFormatLite;
using google::protobuf::io::CodedInputStream;

/// The nested messages and unknown fields in a message of `type`, as far as it can be read.
std::size_t count_parts(CodedInputStream& input, const Descriptor& type) {
  std::size_t parts = 0;
  while (const std::uint32_t tag = input.ReadTag()) {
    const auto* field = type.FindFieldByNumber(WireFormatLite::GetTagFieldNumber(tag));
    const bool known = field != nullptr && tag == WireFormat::MakeTag(field);
    if (known && field->message_type() != nullptr) {
      if (!input.IncrementRecursionDepth()) break;
      const auto outer = input.ReadLengthAndPushLimit();
      parts += 1 + count_parts(input, *field->message_type());
      input.DecrementRecursionDepthAndPopLimit(outer);
    } else {
      if (!WireFormatLite::SkipField(&input, tag)) break;
      if (!known) ++parts;
    }
  }
  return parts;
}

}  // namespace

void parse_request(std::span<const std::uint8_t> bytes, google::protobuf::Message& request) {
  constexpr std::size_t kLeastBytesInPart = 2;
  const int size = static_cast<int>(bytes.size());
  if (bytes.size() > kLeastBytesInPart * limits::kMessageParts) {
    CodedInputStream input(bytes.data(), size);
    const std::size_t parts = count_parts(input, *request.GetDescriptor());
    if (parts > limits::kMessageParts) {
      Field().fail(
          fmt::format("holds {} messages, and the limit is {}", parts, limits::kMessageParts));
    }
  }
  if (!request.ParseFromArray(bytes.data(), size)) {
    Field().fail(
        fmt::format("is not a {}: it is cut short, nested too deeply, or has a string "
                    "that is not UTF-8",
                    request.GetTypeName()));
  }
}

}  // namespace headway::server
