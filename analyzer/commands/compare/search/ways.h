// Short ways through the bodies of a network.
#pragma once

#include "analyzer/context_free/context_free.h"

namespace ambilint::comparison {

/// Keeps to what `Language::certain` allows.
class Ways {
 public:
  explicit Ways(const Language& language);

  [[nodiscard]] bool is_usable(StateId from, const Edge& edge) const;
  /// The cheapest symbols from the start of its body to `state`, and from there to its end.
  [[nodiscard]] Word before(StateId state) const;
  [[nodiscard]] Word after(StateId state) const;
  /// Up to `most` right-hand sides of `body`, the cheapest first, that between them take different edges.
  [[nodiscard]] std::vector<Word> covering(BodyId body, std::size_t most) const;
  /// One usable body for each of the user's productions of `rule`.
  [[nodiscard]] const std::vector<BodyId>& bodies_of(RuleId rule) const { return bodies_[rule]; }
  /// The user's rule.
  [[nodiscard]] RuleId rule_of(Symbol nonterminal) const;
  /// Edges that are the same to the search: those that end in one state, on the classes of one rule, or on letters, on
  /// digits or on other characters.
  [[nodiscard]] std::array<std::uint32_t, 2> kind_of(const Edge& edge) const;

 private:
  const Language& language_;
  const Network& network_;
  const Yields& yields_;
  std::vector<Edge> reached_by_;  ///< the symbol and the state before
  std::vector<std::vector<BodyId>> bodies_;
};

[[nodiscard]] Word joined(Word left, std::span<const Symbol> right);

}  // namespace ambilint::comparison
