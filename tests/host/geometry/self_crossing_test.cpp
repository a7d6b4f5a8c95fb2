#include "host/geometry/self_crossing.hpp"

#include <gtest/gtest.h>

namespace headway {
namespace {

TEST(SelfCrossing, PassesSimpleOutlines) {
  EXPECT_FALSE(find_self_crossing({{{0, 0}, {4, 0}, {4, 4}, {2, 1}, {0, 4}}}));
  EXPECT_FALSE(find_self_crossing({{{0, 0}, {1, 0}, {2, 0}, {3, 0}, {3, 1}}}));
  EXPECT_FALSE(find_self_crossing({{{0, 0}, {0, 1}, {0, 1}, {1, 1}, {1, 0}, {0, 0}}}));
  EXPECT_FALSE(find_self_crossing({{{1, 1}, {1, 1}, {1, 1}}}));
}

TEST(SelfCrossing, NamesTheEdgesOfABowTie) {
  const auto crossing = find_self_crossing({{{0, 0}, {0, 0}, {2, 2}, {2, 0}, {0, 2}}});
  EXPECT_EQ(crossing, (std::pair<std::size_t, std::size_t>(1, 3)));
}

TEST(SelfCrossing, FindsACrossingAtAVertex) {
  EXPECT_TRUE(find_self_crossing({{{0, 0}, {1, 1}, {2, 2}, {2, 0}, {1, 1}, {0, 2}}}));
}

}  // namespace
}  // namespace headway
