// Which token of the old grammar is which of the new.
#pragma once

#include "analyzer/commands/compare/side.h"

namespace ambilint::comparison {

struct TokenPairs {
  TokenPairs(const Side& old, const Side& now);

  /// Some token is only a name on one side, so inputs go from one parser to the other token by token, not as text.
  bool by_token = false;
  /// These are by side, the old first, and then by token.
  std::array<std::vector<TokenId>, 2> partner;
  /// It has no partner, yet may well be one of the other's that have none.
  std::array<std::vector<bool>, 2> doubtful;
  /// A token whose pattern changed, where `by_token` leaves that unexamined.
  std::string respelled;
};

}  // namespace ambilint::comparison
