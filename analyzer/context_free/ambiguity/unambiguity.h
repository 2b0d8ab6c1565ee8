// Decides whether a grammar is unambiguous: the proofs and the searches, cheapest first.
#pragma once

#include <map>
#include <set>

#include "analyzer/context_free/ambiguity/conflicts.h"
#include "analyzer/context_free/parser/shrink.h"
#include "analyzer/grammar/grammar.h"

namespace ambilint {

struct Unambiguity {
  reports::Verdict verdict = reports::Verdict::Unknown;
  std::string method;
  std::vector<std::pair<ProductionPair, Example>> examples;
  std::set<ProductionPair> open;      ///< conflicts with neither an example nor a proof
  std::set<ProductionPair> guarded;   ///< those of them that the search met only through conditional productions
  std::set<ProductionPair> harmless;  ///< LALR(1) conflicts that are proved to be no ambiguity
  std::optional<std::size_t> safe_length;
  bool met_unwritable = false;  ///< see `Collector`
  std::uint64_t steps = 0;
};

/// `language` needs its table, if one could be built. Its methods, for `CheckOptions::disabled_methods`, are `lalr`,
/// `lr1`, `noncanonical`, `vpda`, `conflict-search`, `random-search` and `exhaustive-search`.
[[nodiscard]] Unambiguity decide_unambiguity(const CheckContext& context, const Language& language);

}  // namespace ambilint
