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
  /// Points at another production too, unless the finding already does or points at many.
  void relate(reports::Finding& finding, ProductionId production, std::string message) const;
  /// In backticks.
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

}  // namespace ambilint
