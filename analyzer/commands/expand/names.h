// Distinct names that a notation accepts.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace ambilint::expansion {

class Names {
 public:
  enum class Letters { Ascii, Any };
  explicit Names(Letters letters) : letters_(letters) {}

  /// `wanted` as far as it is a name, or else `otherwise`; with a number after it if it is taken.
  std::string claim(std::string_view wanted, std::string_view otherwise);

 private:
  Letters letters_;
  std::map<std::string, unsigned> last_numbers_;
};

}  // namespace ambilint::expansion
