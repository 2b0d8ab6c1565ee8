// The ways to put grouping pairs into one tree: the input that each gives, and whether the marks allow it.
#pragma once

#include "analyzer/context_free/network/language.h"
#include "analyzer/context_free/parser/derivation.h"

namespace ambilint {

/// Pairs round nodes, by node and then from the outside in. Each is `node * Groupings::kMostPairs + pair`.
using Placement = std::vector<std::uint32_t>;

/// A place for one more pair: round `node`, inside `outer` of those it has.
struct Gap {
  std::uint32_t node;
  std::uint32_t outer;
  std::uint32_t begin;
  std::uint32_t end;
  PairSet encloses;  ///< the pair just inside it, if there is one
};

/// The bodies of each of the user's productions.
[[nodiscard]] std::vector<std::vector<BodyId>> bodies_by_origin(const Language& language);

class Placements {
 public:
  /// `tree` has no groupings, and is to be read as one of `roots`.
  Placements(const Language& language, const std::vector<std::vector<BodyId>>& bodies_by_origin, Derivation tree,
             std::vector<Symbol> roots);

  struct Written {
    Word word;
    Derivation tree;        ///< with the spans of `word`
    std::vector<Gap> gaps;  ///< each node's from the inside out
  };
  [[nodiscard]] Written write(const Placement& placement) const;

  /// Nothing if `placement` is a derivation. Otherwise nodes, one of which needs another pair to make it one.
  [[nodiscard]] std::optional<std::vector<std::uint32_t>> faults(const Placement& placement, Budget& budget) const;

  [[nodiscard]] PairSet pairs_for(std::uint32_t node) const;
  [[nodiscard]] static Placement with(Placement placement, const Gap& gap, std::uint32_t pair);

 private:
  using Symbols = std::vector<Symbol>;

  /// The nonterminals that `node` can be, given what each child can be.
  [[nodiscard]] Symbols match(std::uint32_t node, const std::vector<const Symbols*>& children) const;
  [[nodiscard]] Symbols enclosed(const Symbols& content, std::uint32_t pair) const;
  [[nodiscard]] std::vector<std::uint32_t> blame(std::uint32_t node, const std::vector<Symbols>& actual) const;

  const Language& language_;
  const std::vector<std::vector<BodyId>>& bodies_by_origin_;
  Derivation tree_;
  Symbols roots_;
  bool has_variants_;
  std::vector<Symbols> possible_;  ///< what each node can be under some placement
};

}  // namespace ambilint
