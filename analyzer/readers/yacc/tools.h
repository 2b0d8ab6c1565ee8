// Which tool a `.y` file is for.
#pragma once

#include <string_view>

namespace ambilint::yacc {

/// The name of its notation, by what only one tool's files have. Without any such sign, it is `bison`.
[[nodiscard]] std::string_view tool_of(std::string_view text);

}  // namespace ambilint::yacc
