// The plain rules that Lark compiles a grammar to, in its order: options and choices are multiplied out, and each loop
// is a left-recursive rule that all places share where it is written alike.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "analyzer/readers/common/grammar_builder.h"

namespace ambilint::lark {

struct WrittenRule {
  struct Alternative {
    Expr body;
    SourceRange range;
    std::string alias;
    ProductionId production = kNone;  ///< none if earlier alternatives have all of it
  };
  std::vector<Alternative> alternatives;  ///< what `%extend` adds comes first
  bool keeps_tokens = false;
};

class PlainForm {
 public:
  /// `written` has each rule of the builder's grammar. Reports the rules that Lark finds to be defined twice.
  PlainForm(const std::vector<WrittenRule>& written, GrammarBuilder& builder);

  /// False if there would be too many, or a count is so high that Lark makes rules of it.
  [[nodiscard]] bool is_whole() const { return whole_; }
  [[nodiscard]] PlainRules rules() && { return std::move(plain_); }
  /// Puts them in the place of the grammar's productions, each a variant of the first from its written alternative.
  void replace_productions();

 private:
  /// A part without an id is the `None` that Lark puts in a tree for what `[x]` lacks.
  using Sequence = std::vector<PlainRules::Part>;
  using Sequences = std::vector<Sequence>;

  void add_rule(RuleId rule, const WrittenRule& written);
  void report_twice(RuleId rule, SourceRange range, bool by_alias);
  Sequences expand(const Expr& expr);
  Sequences expand_repeat(const Expr& repeat);
  Sequences product(const Sequences& firsts, const Sequences& seconds);
  PlainRules::Part loop(const Expr& repeat);
  [[nodiscard]] bool is_bracketed(const Expr& expr) const;
  [[nodiscard]] std::size_t children_in_tree(const Expr& expr) const;

  GrammarBuilder& builder_;
  PlainRules plain_;
  std::map<std::vector<std::uint32_t>, std::uint32_t> loop_ids_;
  std::vector<SourceRange> loops_;
  automata::Budget budget_;
  bool keeps_tokens_ = false;  ///< of the rule at hand
  bool whole_ = true;
};

}  // namespace ambilint::lark
