#pragma once

#include <memory>
#include <string>

#include "clients/cli/client.hpp"

namespace headway::cli {

/// A client of the server at HOST:PORT. Throws within a few seconds if nobody answers there.
std::unique_ptr<Client> connect_remote(const std::string& address);

}  // namespace headway::cli
