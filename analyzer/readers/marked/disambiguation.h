// Labels, marks and groupings, which our EBNF and syncon spell differently and mean alike.
#pragma once

#include <map>
#include <set>
#include <string>
#include <tuple>

#include "analyzer/readers/common/statement_reader.h"

namespace ambilint {

class Disambiguation {
 public:
  explicit Disambiguation(GrammarBuilder& builder) : builder_(builder) {}

  void set_label(ProductionId production, const Mention& label);
  [[nodiscard]] bool has_label(std::string_view label) const { return labels_.contains(label); }
  /// The production with that label, or the one that `Rule.2` counts to. `kNone`, once reported, if there is none.
  ProductionId find(const Mention& label);

  /// Does nothing if `child` is of another rule than `place`. Throws `JobError` past `kMaxMarks`.
  void bar(Expr& place, ProductionId child);
  /// The same for a mark that follows from a precedence or an associativity, and that nobody wrote as such.
  void bar_by_rank(Expr& place, ProductionId child);
  /// For a mark that names its place, where a child of another rule is a mistake.
  void bar_named(Expr& place, const Mention& child);
  /// Counts towards `kMaxMarks`, since a table asks for work in the square of its size.
  void spend(std::size_t marks);

  /// `open` and `close` are tokens. Call it once all the rule's own alternatives are in.
  void add_grouping(const Expr& open, const Expr& rule, const Expr& close, SourceRange declaration);
  /// The token or rule that a declaration names; nothing, once reported, if there is none.
  std::optional<Expr> declared_symbol(const Mention& name, ExprKind kind);
  std::optional<Expr> token_of(const Bracket& bracket) {
    return bracket.literal ? bracket.literal : declared_symbol(bracket.name, ExprKind::Token);
  }

  /// Sorts the marks of each place.
  void finish();

 private:
  GrammarBuilder& builder_;
  std::map<std::string, ProductionId, std::less<>> labels_;
  std::vector<std::string_view> label_names_;
  std::vector<std::string_view> rule_names_;
  std::set<std::tuple<TokenId, RuleId, TokenId>> groupings_;
  std::size_t marks_ = 0;
};

}  // namespace ambilint
