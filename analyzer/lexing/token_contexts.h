// Which tokens the grammar may want next, for a lexer that tries only those.
//
// A context is a set of places in the productions. There is no stack, so a finished rule returns to wherever it is
// used: a context holds every token that can really follow, and perhaps a few more.
#pragma once

#include <span>
#include <vector>

#include "analyzer/grammar/grammar.h"
#include "automata/interner.h"

namespace ambilint::lexing {

/// `kNone` is the context of which nothing is known.
using ContextId = std::uint32_t;

class TokenContexts {
 public:
  explicit TokenContexts(const Grammar& grammar);

  [[nodiscard]] ContextId start() const { return start_; }
  /// After any one of `tokens`.
  ContextId after(ContextId context, std::span<const TokenId> tokens);
  /// In ascending order.
  [[nodiscard]] std::vector<TokenId> expected(ContextId context) const;

 private:
  using PlaceId = std::uint32_t;
  struct Place {
    TokenId token = kNone;
    RuleId calls = kNone;
    RuleId ends = kNone;
    std::vector<PlaceId> next;
  };

  PlaceId add(Place place);
  PlaceId add_places(const Expr& expr, PlaceId next);
  ContextId context_at(std::span<const PlaceId> places);

  std::vector<Place> places_;                  ///< rule `r` begins at place `r`
  std::vector<std::vector<PlaceId>> returns_;  ///< for each rule, the places after its uses
  automata::ListInterner contexts_;
  automata::ListInterner moves_;  ///< the tokens, then the context
  std::vector<ContextId> move_targets_;
  automata::Budget budget_;
  ContextId start_;
};

}  // namespace ambilint::lexing
