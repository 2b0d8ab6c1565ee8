// What every check is given.
#pragma once

#include <cstdint>
#include <set>
#include <string>

#include "analyzer/grammar/model.h"
#include "analyzer/source/source.h"
#include "automata/budget.h"

namespace ambilint {

struct CheckOptions {
  double effort = 1;
  std::uint32_t max_findings = UINT32_MAX;  ///< errors and warnings
  std::uint32_t jobs = 1;                   ///< threads for this grammar; never changes the result
  std::set<std::string> unwanted_rules;     ///< analyses that serve only these, and no required property, are skipped
  std::set<std::string> required_properties;
  std::set<std::string> known_causes;      ///< a baseline's: never merged into one finding with a new cause
  std::set<std::string> disabled_methods;  ///< for tests, which hold each method alone against the others
};

struct CheckContext {
  const Grammar& grammar;
  const Sources& sources;
  const CheckOptions& options;
  const automata::Deadline* deadline = nullptr;

  [[nodiscard]] automata::Budget budget(std::uint64_t steps_at_default_effort) const {
    return automata::Budget(static_cast<std::uint64_t>(static_cast<double>(steps_at_default_effort) * options.effort),
                            deadline);
  }
  [[nodiscard]] bool wants(const std::string& rule) const { return !options.unwanted_rules.contains(rule); }
  [[nodiscard]] bool requires_proof_of(const std::string& property) const {
    return options.required_properties.contains(property);
  }
  [[nodiscard]] bool uses(const std::string& method) const { return !options.disabled_methods.contains(method); }
};

}  // namespace ambilint
