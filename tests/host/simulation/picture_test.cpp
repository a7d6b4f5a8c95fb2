#include "host/simulation/picture/picture.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <pugixml.hpp>

#include "tests/host/scenario/maps.hpp"
#include "tests/host/simulation/lane_keeper.hpp"

namespace headway {
namespace {

std::string picture_of(double duration, std::optional<double> still) {
  Scenario scenario = two_lanes(4000);
  scenario.id = "<script>&";
  scenario.actors = {car("</text><a>", {40, kLaneWidth}, {10, 0}, 5, 15)};
  scenario.tasks[0].goals = {{.time = {duration, duration}}};
  const Trip trip(scenario, scenario.tasks[0], shipped_vehicle("car"));
  return picture_svg(trip, {}, drive(trip, keep_lane, {}), still);
}

TEST(Picture, IdsStayText) {
  pugi::xml_document svg;
  ASSERT_TRUE(svg.load_string(picture_of(2, std::nullopt).c_str()));
  EXPECT_TRUE(svg.select_node("//text[.='<script>&']"));
  EXPECT_TRUE(svg.select_node("//text[.='</text><a>']"));
  EXPECT_FALSE(svg.select_node("//script | //a"));
}

TEST(Picture, EveryAnimationHasAValueForEachKeyTime) {
  pugi::xml_document svg;
  ASSERT_TRUE(svg.load_string(picture_of(2, std::nullopt).c_str()));
  const pugi::xpath_node_set animations = svg.select_nodes("//animate | //animateTransform");
  EXPECT_GT(animations.size(), 20);
  for (const pugi::xpath_node& each : animations) {
    const std::string keys = each.node().attribute("keyTimes").value();
    const std::string values = each.node().attribute("values").value();
    EXPECT_THAT(keys, testing::StartsWith("0;"));
    EXPECT_EQ(std::ranges::count(keys, ';'), std::ranges::count(values, ';'));
  }
}

TEST(Picture, AStillShowsItsOwnTimeAndDoesNotMove) {
  EXPECT_THAT(picture_of(2, 1.0),
              testing::AllOf(testing::HasSubstr("at 1.0 s"), testing::HasSubstr("<ellipse"),
                             testing::Not(testing::HasSubstr("<animate"))));
}

TEST(Picture, ALongDriveIsHardlyLargerThanAShortOne) {
  EXPECT_LT(picture_of(200, std::nullopt).size(),
            1.5 * static_cast<double>(picture_of(24, std::nullopt).size()));
}

}  // namespace
}  // namespace headway
