#pragma once

#include <optional>
#include <string>

#include "clients/cli/client.hpp"
#include "host/simulation/drive.hpp"

namespace headway::cli {

struct DriveCommandOptions {
  std::string file;
  std::string problem;   ///< the planning problem's id, or empty for the only one
  std::string solution;  ///< like `plot` and `record`, a path, or empty for none
  std::string plot;
  std::string record;
  std::optional<double> plot_time;
  double time_budget = 0.05;
  DriveOptions drive;
  ClientOptions client;
};

/// Drives a CommonRoad scenario through the service, and prints a summary.
void run_drive(const DriveCommandOptions& options);

}  // namespace headway::cli
