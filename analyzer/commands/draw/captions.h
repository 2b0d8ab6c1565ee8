// A network's symbols and states in the grammar's own words.
#pragma once

#include <string>

#include "analyzer/context_free/context_free.h"

namespace ambilint::drawing {

/// All the edges from one state to another that read terminals, or that read one rule.
struct Bundle {
  StateId target;
  std::vector<Symbol> symbols;
  std::string label;
};

class Captions {
 public:
  Captions(const Grammar& grammar, const Network& network);

  /// A reader's variants of one rule are numbered.
  [[nodiscard]] const std::string& rule(RuleId rule) const { return rule_names_[rule]; }
  [[nodiscard]] std::string terminal(Symbol terminal) const;
  /// Its label, or `Rule.2`.
  [[nodiscard]] std::string body(BodyId body) const;
  /// Its production, and the end of a shortest way to it: `add: Exp "+" •`.
  [[nodiscard]] std::string state(StateId state) const;
  /// A rule is shown with the marks that it has there.
  [[nodiscard]] std::vector<Bundle> bundles(StateId state) const;

 private:
  [[nodiscard]] std::string marked(const std::vector<Symbol>& classes) const;

  const Grammar& grammar_;
  const Network& network_;
  std::vector<std::string> rule_names_;
  std::vector<std::vector<Symbol>> classes_of_;  ///< of each rule
  std::vector<Edge> way_back_;
};

}  // namespace ambilint::drawing
