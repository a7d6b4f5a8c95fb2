#include "server/field.hpp"

#include <fmt/core.h>
#include <google/protobuf/message.h>
#include <google/protobuf/unknown_field_set.h>

#include "host/input_error.hpp"
#include "host/prediction/obstacle.hpp"

namespace headway::server {

void Field::fail(const std::string& complaint) const { throw InputError(path(), complaint); }

void Field::check_known(const google::protobuf::Message& message) const {
  const auto& unknown = message.GetReflection()->GetUnknownFields(message);
  if (unknown.empty()) return;
  const int number = unknown.field(0).number();
  if (const auto* known = message.GetDescriptor()->FindFieldByNumber(number)) {
    (*this / known->name().c_str()).fail(fmt::format("is not encoded as {}", known->type_name()));
  }
  fail(fmt::format("unknown field number {} of {}", number, message.GetTypeName()));
}

double Field::probability(double value) const {
  return value > 1 && value <= 1 + kWeightRounding ? 1 : number(value, {0, 1});
}

void Field::check_weights(double sum) const {
  if (sum > 1 + kWeightRounding) {
    fail(fmt::format("the weights sum to {:.6g}, which is over 1 (an absent weight is 1)", sum));
  }
}

std::string Field::name(const std::string& value) const {
  if (value.size() > limits::kNameBytes) {
    fail(fmt::format("has {} bytes, and the limit is {}", value.size(), limits::kNameBytes));
  }
  return value;
}

std::string Field::path() const {
  const bool nested = parent_ != nullptr && parent_->parent_ != nullptr;
  std::string path = nested ? parent_->path() + "." + name_ : name_;
  if (index_ != kNoIndex) path += fmt::format("[{}]", index_);
  return path;
}

void Field::check_count(int size, limits::Count count) const {
  if (size < count.least) fail(fmt::format("needs at least {}, and has {}", count.least, size));
  if (size > count.most) fail(fmt::format("has {} entries, and the limit is {}", size, count.most));
}

void Field::fail_number(double value, Range limits) const {
  if (std::isnan(value)) fail("must be a finite number, not NaN");
  if (std::isinf(value)) fail("must be a finite number, not infinite");
  fail(fmt::format("must be from {:g} to {:g}, not {}", limits.lower, limits.upper, value));
}

}  // namespace headway::server
