#include "host/scenario/commonroad_reader.hpp"

#include <gmock/gmock.h>

#include <fstream>
#include <sstream>

#include "host/input_error.hpp"
#include "host/scenario/road_map.hpp"
#include "host/scenario/route.hpp"
#include "host/vehicle/vehicle.hpp"
#include "tests/data_folder.hpp"

namespace headway {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::ThrowsMessage;

// In Latin-1. Its children are out of order, and its neighbours disagree about their direction.
const std::string sample =
    "<commonRoad benchmarkID='K\xF6ln' commonRoadVersion='2018b' timeStepSize='0.2'>"
    R"(
<planningProblem id="9"><goalState><position><lanelet ref="2"/></position>
  <orientation><intervalStart>3</intervalStart><intervalEnd>3.3</intervalEnd></orientation>
  <time><intervalStart>10</intervalStart><intervalEnd>20</intervalEnd></time></goalState>
  <initialState><velocity><exact>-0.0</exact></velocity><time><exact>2</exact></time>
  <position><point><x>5.25</x><y>1</y></point></position>
  <orientation><exact>7</exact></orientation></initialState></planningProblem>
<lanelet id="1"><unheardOf/><successor ref="404"/><adjacentLeft ref="2" drivingDir="same"/>
  <leftBound><point><x>0</x><y>3</y></point><point><x>90</x><y>3</y></point></leftBound>
  <rightBound><point><x>0</x><y>0</y></point><point><x>90</x><y>0</y></point></rightBound></lanelet>
<lanelet id="2"><adjacentLeft ref="1" drivingDir="opposite"/><speedLimit>13.9</speedLimit>
  <leftBound><point><x>90</x><y>3</y></point><point><x>0</x><y>3</y></point></leftBound>
  <rightBound><point><x>90</x><y>6</y></point><point><x>0</x><y>6</y></point></rightBound></lanelet>
<obstacle id="3"><role>dynamic</role><shape><circle><radius>1</radius></circle></shape>
  <initialState><position><point><x>50</x><y>4</y></point></position><time><exact>0</exact></time>
  <orientation><exact>3.1</exact></orientation></initialState>
  <trajectory><state><position><point><x>48</x><y>4</y></point></position>
  <orientation><exact>-3.1</exact></orientation><time><exact>2</exact></time></state></trajectory>
</obstacle>
<!-- more -->
</commonRoad>)";

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

std::string utf16(const std::string& latin1, bool big_endian) {
  std::string wide = big_endian ? "\xFE\xFF" : "\xFF\xFE";
  for (const char each : latin1)
    wide += big_endian ? std::string{'\0', each} : std::string{each, '\0'};
  return wide;
}

std::vector<std::string> encodings_of(const std::string& latin1) {
  const std::string utf8 = replaced(latin1, "\xF6", "\xC3\xB6");
  return {utf8,
          "\xEF\xBB\xBF" + utf8,
          utf16(latin1, false),
          utf16(latin1, true),
          latin1,
          "<?xml version='1.0' encoding='ISO-8859-1'?>" + latin1};
}

Actor read_actor(const std::string& element) {
  return read_commonroad(replaced(sample, "<!-- more -->", element), "a.xml").actors.back();
}

TEST(CommonRoadReader, ReadsAFileThatFailsItsSchema) {
  const Scenario scenario = read_commonroad(sample, "a.xml");
  EXPECT_TRUE(scenario.lanelets[0].successors.empty());
  ASSERT_EQ(scenario.lanelets[0].neighbours.size(), 1);
  EXPECT_FALSE(scenario.lanelets[0].neighbours[0].same_direction);
  EXPECT_EQ(scenario.lanelets[1].speed_limit, 13.9);
  const ActorState start = scenario.task("").start;
  EXPECT_EQ(start.time, 0.4);
  EXPECT_EQ(start.heading, 7);
  EXPECT_FALSE(std::signbit(start.speed));
}

TEST(CommonRoadReader, ATrackTurnsTheShortWayAcrossPi) {
  const Actor actor = read_actor("");
  const ActorState middle = actor.state_at(0.2).value_or(ActorState{});
  EXPECT_NEAR(middle.heading, std::numbers::pi, 1e-12);
  EXPECT_EQ(middle.position, (Vec2{49, 4}));
  EXPECT_NEAR(actor.track[1].speed, 5, 0.01);
  EXPECT_TRUE(actor.areas_at(0.5).empty());
}

TEST(CommonRoadReader, AGoalNeedsItsPlaceTimeAndHeadingAtOnce) {
  const Task task = read_commonroad(sample, "a.xml").tasks[0];
  EXPECT_TRUE(task.solved_by({2, {10, 4}, 3.05}));
  EXPECT_TRUE(task.solved_by({4, {10, 4}, -3.05}));
  EXPECT_FALSE(task.solved_by({4.2, {10, 4}, 3.05}));
  EXPECT_FALSE(task.solved_by({2, {10, 2}, 3.05}));
  EXPECT_FALSE(task.solved_by({2, {10, 4}, -2.9}));
}

TEST(CommonRoadReader, EveryEncodingAndSpacingReadsAlike) {
  for (const std::string& bytes : encodings_of(replaced(sample, "5.25", " \t+5.25\r\n "))) {
    const Scenario scenario = read_commonroad(bytes, "a.xml");
    EXPECT_EQ(scenario.id, "K\xC3\xB6ln");
    EXPECT_EQ(scenario.tasks[0].start.position.x, 5.25);
  }
}

TEST(CommonRoadReader, ABadNumberIsReportedWithItsLineInEveryEncoding) {
  for (const std::string word : {"NaN", "inf", "5,25", "", "1e300"}) {
    for (const std::string& bytes : encodings_of(replaced(sample, "5.25", word))) {
      EXPECT_THAT([&] { read_commonroad(bytes, "a.xml"); },
                  ThrowsMessage<InputError>(
                      HasSubstr("a.xml:6: planningProblem 9/initialState/position/point/x: ")));
    }
  }
}

TEST(CommonRoadReader, SaysWhatIsBrokenOrMissing) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {replaced(sample, "</trajectory>", "</track>"), "a.xml:18: broken XML"},
      {"", "a.xml:1: broken XML"},
      {"<html/>", "not a CommonRoad scenario"},
      {"<commonRoad timeStepSize='0.1'/>", "no <lanelet>"},
      {replaced(sample, "'0.2'", "'0'"), "timeStepSize must be"},
      {replaced(sample, "<y>1</y>", ""), "<y> is missing"},
      {replaced(sample, "<radius>1", "<radius>-1"), "obstacle 3/shape/circle/radius: must not"},
      {replaced(sample, "<lanelet ref=\"2\"", "<lanelet ref=\"8\""), "lanelet that exists"},
      {replaced(sample, "-0.0", "-3"), "only drives forward"}};
  for (const auto& each : cases) {
    EXPECT_THAT([&] { read_commonroad(each.first, "a.xml"); },
                ThrowsMessage<InputError>(HasSubstr(each.second)));
  }
}

TEST(CommonRoadReader, SeveralProblemsMustBeChosenAmong) {
  Scenario scenario = read_commonroad(sample, "a.xml");
  scenario.tasks.push_back({.id = "10"});
  EXPECT_THAT([&] { scenario.task(""); },
              ThrowsMessage<InputError>(AllOf(HasSubstr("--problem"), HasSubstr("9, 10"))));
  EXPECT_THROW(scenario.task("11"), InputError);
  EXPECT_EQ(scenario.task("10").id, "10");
}

TEST(CommonRoadReader, AStateGivenAsASetHoldsEveryBodyInIt) {
  const Actor actor = read_actor(R"(<dynamicObstacle id="4">
    <shape><rectangle><length>4</length><width>2</width></rectangle></shape><initialState>
    <position><circle><radius>0.5</radius><center><x>30</x><y>1</y></center></circle></position>
    <orientation><intervalStart>0.1</intervalStart><intervalEnd>0.5</intervalEnd></orientation>
    </initialState></dynamicObstacle>)");
  const Area hull = actor.areas_at(0).at(0);
  for (int i = 0; i <= 100; ++i) {
    const Frame pose{Vec2{30, 1} + 0.499 * direction(i), direction(0.1 + 0.004 * i)};
    for (const Vec2 corner : Area::of(Box{4, 2}, pose).corners) EXPECT_TRUE(hull.contains(corner));
  }
  EXPECT_FALSE(hull.contains({30, 3.2}));
}

TEST(CommonRoadReader, AnOccupancyMayHaveSeveralShapesAndLastSeveralSteps) {
  const Actor actor = read_actor(R"(<phantomObstacle id="4"><occupancySet><occupancy><shape>
    <circle><radius>1</radius></circle><rectangle><length>1</length><width>0</width></rectangle>
    </shape><time><intervalStart>1</intervalStart><intervalEnd>3</intervalEnd></time>
    </occupancy></occupancySet></phantomObstacle>)");
  EXPECT_EQ(actor.areas_at(0).size(), 0);
  EXPECT_EQ(actor.areas_at(0.6).size(), 2);
  EXPECT_EQ(actor.areas_at(0.8).size(), 0);
}

TEST(CommonRoadReader, EveryPublishedScenarioStartsOnItsRoadAndHasARouteIntoItsGoal) {
  const std::filesystem::path folder = data_folder() / "data" / "commonroad";
  if (!std::filesystem::exists(folder)) GTEST_SKIP() << folder << " does not exist";
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.path().extension() != ".xml") continue;
    SCOPED_TRACE(entry.path());
    std::ostringstream bytes;
    bytes << std::ifstream(entry.path()).rdbuf();
    const Scenario scenario = read_commonroad(bytes.str(), entry.path());
    const Task& task = scenario.task("");
    const RoadMap road(scenario.lanelets);
    EXPECT_TRUE(road.carries(Area::of(Box{4.5, 1.6}, task.start.frame())));
    const Route route = find_route(scenario, task, road, shipped_vehicle("car"), 10);
    ASSERT_NE(route.goal, nullptr);
    EXPECT_EQ(route.stretch.has_value(), !route.goal->areas.empty());
  }
}

}  // namespace
}  // namespace headway
