#pragma once

#include <cstdint>
#include <span>

namespace google::protobuf {
class Message;
}

namespace headway::server {

/// Fills `request` from its binary form. Throws InputError for bytes that are no such message, and
/// for one with too many parts, since two bytes on the wire can take a hundred in memory.
void parse_request(std::span<const std::uint8_t> bytes, google::protobuf::Message& request);

}  // namespace headway::server
