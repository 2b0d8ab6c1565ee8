// The operators of a rule, and the precedence that their spellings have by custom. Custom only orders a proposal or
// weighs a finding; no verdict hangs on it.
#pragma once

#include "analyzer/context_free/parser/workbench.h"

namespace ambilint {

struct OperatorForm {
  ProductionId production = kNone;
  const Expr* left = nullptr;  ///< its operands, if it has them
  const Expr* right = nullptr;
  TokenId token = kNone;  ///< the first
  std::string name;       ///< a label that would suit it
  int rank = 0;           ///< a higher one binds tighter
  Associativity associativity = Associativity::Left;
  bool is_familiar = false;  ///< whether custom knows the spelling
};

/// `operand` is the rule that it has at its edges.
[[nodiscard]] OperatorForm operator_of(ProductionId production, RuleId operand, Workbench& workbench);

/// The rank of `token` between two operands, if custom knows it.
[[nodiscard]] std::optional<int> customary_rank(TokenId token, Workbench& workbench);

}  // namespace ambilint
