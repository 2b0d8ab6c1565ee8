// What all findings about context-free grammars are made of.
#pragma once

#include "analyzer/context_free/ambiguity/conflicts.h"
#include "analyzer/context_free/parser/shrink.h"
#include "analyzer/grammar/grammar.h"

namespace ambilint {

class FindingParts {
 public:
  explicit FindingParts(const CheckContext& context) : context_(context), grammar_(context.grammar) {}

  /// A finding that points at `production`.
  [[nodiscard]] reports::Finding at(ProductionId production, std::string rule, reports::Level level,
                                    std::string message) const;
  /// Points at another production too, unless the finding already does.
  void relate(reports::Finding& finding, ProductionId production, std::string message) const;
  /// Its label, its rule, its text if that is short, or else its number in its rule. No two are alike, and none is cut.
  [[nodiscard]] std::string title(ProductionId production) const;
  [[nodiscard]] std::string rule_title(RuleId rule) const;
  /// The same in any order of the file, and of the two.
  [[nodiscard]] std::string cause_key(const ProductionPair& pair) const;
  [[nodiscard]] bool is_known(const ProductionPair& pair) const;

  /// `trees` of `sentence`, without spellings, and what the generated parser does with it. It must be writable.
  [[nodiscard]] reports::Witness witness(const Sentence& sentence, std::span<const Derivation> trees,
                                         Workbench& workbench) const;
  [[nodiscard]] reports::Witness witness(const Example& example, Workbench& workbench) const;

 private:
  const CheckContext& context_;
  const Grammar& grammar_;
};

/// "a, b and c"; past a dozen, the number of the rest.
[[nodiscard]] std::string listing_of(const std::vector<std::string>& items);

}  // namespace ambilint
