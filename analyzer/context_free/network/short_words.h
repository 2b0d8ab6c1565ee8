// Every input of a small grammar, by length. Nothing is missed, whatever is empty or cyclic in the rules.
#pragma once

#include <set>

#include "analyzer/context_free/network/language.h"

namespace ambilint {

/// Keeps to what `Language::certain` allows, and knows nothing of an LR table.
class ShortWords {
 public:
  explicit ShortWords(const Language& language);

  /// Finds the words of the next length, from 0 on. False if `budget` runs out, and then only some are known.
  bool grow(Budget& budget);
  /// Those that the last `grow` found for an entry.
  [[nodiscard]] const std::set<Word>& latest(std::uint32_t entry) const;

 private:
  using Words = std::set<Word>;

  bool extend(StateId state, Budget& budget);

  const Language& language_;
  const Network& network_;
  std::vector<std::vector<Words>> rests_;  ///< by length, then by state: the texts of the rest of its body
  std::vector<std::vector<Words>> texts_;  ///< by length, then by symbol
  std::vector<std::size_t> seen_;          ///< for each edge, how large its parts were when it was last followed
};

}  // namespace ambilint
