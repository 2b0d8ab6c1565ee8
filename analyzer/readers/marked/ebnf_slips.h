// What someone who knows other notations writes in ours at first, and the form that they meant.
#pragma once

#include <string>
#include <string_view>

namespace ambilint {

/// Help for a syntax error between `before`, which starts with the statement, and `rest`. Empty if it is no known slip.
[[nodiscard]] std::string right_form(std::string_view before, std::string_view rest);

}  // namespace ambilint
