// The familiar kinds of ambiguity in words, each with its usual cure.
#pragma once

#include "analyzer/context_free/ambiguity/cause.h"
#include "analyzer/context_free/findings/finding_parts.h"

namespace ambilint {

struct Explanation {
  std::string kind;
  std::string message;
  std::string cure;
};

[[nodiscard]] Explanation explain(const Cause& cause, const Grammar& grammar, const FindingParts& parts);

}  // namespace ambilint
