// Sequences as text, and back.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "analyzer/grouper/operator_tree.h"

namespace ambilint::grouper {

struct Scanned {
  Sequence sequence;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> spans;  ///< in bytes
  std::optional<std::uint32_t> error_offset;
};

/// Takes the longest text among the operators that can stand at each place. No match ends inside a word.
[[nodiscard]] Scanned scan(const GrouperSpec& spec, std::string_view text);

[[nodiscard]] std::string_view text_of(const GrouperSpec& spec, Label token);
/// With a blank between tokens.
[[nodiscard]] std::string text_of(const GrouperSpec& spec, const Sequence& sequence);

}  // namespace ambilint::grouper
