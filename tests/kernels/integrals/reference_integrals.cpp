#include "tests/kernels/integrals/reference_integrals.hpp"

#include <fstream>
#include <nlohmann/json.hpp>

#include "tests/data_folder.hpp"

namespace headway::kernels {
namespace {

using nlohmann::json;

Point point(const json& in) { return {in.at("x"), in.at("y")}; }
BetaShape shape(const json& in) { return {in.at("alpha"), in.at("beta")}; }

Density density(const json& in) {
  const json& fields = in.front();
  if (in.contains("gaussian")) {
    const json& covariance = fields.at("covariance");
    return Gaussian{point(fields.at("mean")), covariance.at("xx"), covariance.at("xy"),
                    covariance.at("yy")};
  }
  if (in.contains("beta")) {
    return Beta{point(fields.at("center")), fields.at("heading"),      fields.at("length"),
                fields.at("width"),         shape(fields.at("along")), shape(fields.at("across"))};
  }
  Mixture mixture;
  for (const json& component : fields.at("components")) {
    mixture.components.push_back({component.at("weight"), density(component.at("density"))});
  }
  return mixture;
}

Zonotope zonotope(const json& in) {
  Zonotope zonotope{point(in.at("center")), {}};
  for (const json& generator : in.at("generators")) zonotope.generators.push_back(point(generator));
  return zonotope;
}

}  // namespace

ReferenceIntegrals read_reference_integrals(const std::string& kind) {
  ReferenceIntegrals references;
  std::ifstream file(data_folder() / "reference" / "risk_integrals.jsonl");
  for (std::string line; std::getline(file, line);) {
    const json entry = json::parse(line);
    if (entry.at("kind").get<std::string>() != kind) continue;
    const json& query = entry.at("query");
    references.queries.push_back(
        {zonotope(query.at("region").at("zonotope")), density(query.at("density"))});
    references.probabilities.push_back(entry.at("probability"));
  }
  return references;
}

}  // namespace headway::kernels
