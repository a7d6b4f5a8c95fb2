#include "clients/cli/json.hpp"

#include <gmock/gmock.h>

#include "clients/cli/client.hpp"
#include "host/input_error.hpp"
#include "server/plan_request_codec.hpp"
#include "tests/server/requests.hpp"

namespace headway::cli {
namespace {

v1::PlanRequest parsed(const std::string& text) {
  v1::PlanRequest request;
  parse_json(text, "in.json", request);
  return request;
}

TEST(Json, NamesThePlaceOfEachMistake) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {" \n", "in.json: is empty"},
      {"[{}]", "in.json: must hold one JSON object"},
      {"7", "in.json: must hold one JSON object"},
      {"{} {}", "in.json, line 1, column 4: not valid JSON"},
      {"{\"ego\": {\r\n  \"speed\": 1,\r\n}}", "in.json: ego, line 3, column 1: not valid JSON"},
      {R"({"ego": {"speed": )", "in.json: ego.speed, line 1, column 19: not valid JSON"},
      {R"({"ego": {"speed": NaN}})", "in.json: ego.speed, line 1, column 19: must be a finite"},
      {R"({"warm_start": [1, -Infinity]})", "warm_start[1], line 1, column 21: must be a finite"},
      {R"({"max_risk": 1e999})", "in.json: max_risk, line 1"},
      {"{\"vehicle\": \"caf\xE9\"}", "vehicle, line 1, column 18: not valid JSON"},
      {R"({"ego": {"speed": 1, "speed": 2}})", "ego.speed: is given twice"},
      {R"({"max_risk": 1, "maxRisk": 1})", "max_risk: cannot be given beside maxRisk"},
      {R"({"obstacles": [{}, {"shape": {"box": {}, "circle": {}}}]})",
       "obstacles[1].shape.circle: cannot be given beside box"},
      {R"({"obstacles": [{"modes": [{"wieght": 1}]}]})",
       "obstacles[0].modes[0].wieght: unknown field; Mode has weight, states"},
      {R"({"method": "FAST"})", "method: must be one of METHOD_UNSPECIFIED, METHOD_RADIUS"},
      {R"({"ego": {"speed": "1,5"}})", R"(ego.speed: must be a number, not "1,5")"},
      {R"({"ego": {"speed": true}})", "ego.speed: must be a number, not true"},
      {R"({"ego": 3})", "ego: must be an object, not 3"},
      {R"({"obstacles": [{"id": 7}]})", "obstacles[0].id: must be a string, not 7"},
      {R"({"obstacles": {}})", "obstacles: must be a list"},
      {R"({"obstacles": [null]})", "obstacles[0]: must be an object, not null"},
      {R"({"goal": {"path": [[0, 0]]}})", "goal.path[0]: must be an object, not [0,0]"},
      {R"({"time_budget": 0.05})", R"(time_budget: must be a duration such as "0.050s")"},
      {R"({"time_budget": "50ms"})", "time_budget: must be a duration"},
      {R"({"timestamp": "noon"})", "timestamp: must be a time"},
      {R"({"ego": )" + std::string(1'000'000, '['), "is nested deeper than 64 levels"},
  };
  for (const auto& mistake : cases) {
    EXPECT_THAT([&] { parsed(mistake.first); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr(mistake.second)));
  }
}

TEST(Json, ReadsEveryFormOfTheStandardMapping) {
  const auto request = parsed(R"({"maxRisk": "0.5", "count_followers": true, "method": 1,
                                  "road": null, "ego": {"yawRate": 1e-1}, "timeBudget": "1.5s"})");
  EXPECT_EQ(request.ShortDebugString(),
            "method: METHOD_RADIUS ego { yaw_rate: 0.1 } max_risk: 0.5 count_followers: true "
            "time_budget { seconds: 1 nanos: 500000000 }");
}

TEST(Json, WritesAProblemThatReadsBackTheSame) {
  v1::PlanRequest request = server::full_plan_request();
  request.clear_timestamp();
  request.clear_include_reachable_sets();
  request.mutable_ego()->set_heading(0.1 + 0.2);
  const server::PlanTask task = server::decode_plan_request(request);
  EXPECT_EQ(parsed(request_json(task.problem, task.time_budget)).DebugString(),
            request.DebugString());
}

}  // namespace
}  // namespace headway::cli
