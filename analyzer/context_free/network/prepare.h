// From a grammar to the tables that `check` and `parse` work on.
#pragma once

#include "analyzer/context_free/network/language.h"
#include "analyzer/grammar/grammar.h"

namespace ambilint {

struct Prepared {
  std::unique_ptr<Language> language;  ///< null if the budget ran out
  ProductionId too_large = kNone;      ///< then the production to blame, if there is one
  std::uint64_t steps = 0;
};

enum class LrTableUse { Always, OnlyForPrecedence };

[[nodiscard]] Prepared prepare(const CheckContext& context, LrTableUse use);

}  // namespace ambilint
