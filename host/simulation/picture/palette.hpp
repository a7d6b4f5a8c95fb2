#pragma once

namespace headway::palette {

inline constexpr const char* kPaper = "#ffffff";
inline constexpr const char* kInk = "#1c2430";
inline constexpr const char* kFaintInk = "#66707f";
inline constexpr const char* kRule = "#dfe3e8";
inline constexpr const char* kLand = "#e9eee6";
inline constexpr const char* kAsphalt = "#39414d";
inline constexpr const char* kEgo = "#2f8cff";
inline constexpr const char* kReach = "#6fd3ff";
inline constexpr const char* kTraffic = "#ffb547";
inline constexpr const char* kParked = "#b4bcc8";
inline constexpr const char* kGoal = "#2fbf71";
inline constexpr const char* kAlarm = "#f0484f";

}  // namespace headway::palette
