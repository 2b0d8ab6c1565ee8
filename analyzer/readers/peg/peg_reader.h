// What the readers of all PEG notations share: rules of ordered alternatives, and parts that are not modelled.
//
// An item's range covers its parentheses, and an alternative's its labels and action, so that a fix can move either.
#pragma once

#include <string>
#include <vector>

#include "analyzer/grammar/grammar.h"
#include "analyzer/readers/common/statement_reader.h"

namespace ambilint {

class PegReader : public StatementReader {
 public:
  using StatementReader::StatementReader;

 protected:
  /// Makes `name` the rule being read. A second definition is reported, and read into a rule that nothing uses.
  RuleId begin_rule(const Mention& name);
  void add_alternatives(std::vector<Alternative> alternatives);

  Alternative read_sequence() override;
  /// A choice and the bracket that closes it. The opening one was at `begin`.
  Expr read_group(std::string_view close, std::uint32_t begin);
  /// `{n}`, `{n,}`, `{,m}` or `{n,m}`, if one follows: `term`, which starts at `begin`, is then repeated.
  bool accept_braced_count(Expr& term, std::uint32_t begin);
  Expr repeated(Expr term, std::uint32_t min, std::uint32_t max, std::uint32_t begin);

  /// What was read since `begin` matches text that we know nothing of.
  Expr unknown_text(std::string what, std::uint32_t begin);
  /// What was read since `begin` matches no text, and may fail.
  Expr unknown_test(std::string what, std::uint32_t begin);

  RuleId rule_ = kNone;  ///< the one being read
};

/// Notes that what stands at `range` in `rule` matches text that we know nothing of.
[[nodiscard]] Expr unknown_text_at(std::string what, SourceRange range, RuleId rule, Grammar& grammar);
/// `expr` as the only item of a sequence that was written at `range`.
[[nodiscard]] Expr spanning(Expr expr, SourceRange range);
[[nodiscard]] Expr pair_of(ExprKind kind, Expr first, Expr second, SourceRange range);
/// Matches nothing but the empty text, and still counts as a use of the rules in `expr`.
[[nodiscard]] Expr mention_only(Expr expr);
[[nodiscard]] std::size_t size_of(const Expr& expr);
/// `expr` if it is small, else a call of a new helper of `owner`. Lowering that copies stays linear this way.
[[nodiscard]] Expr cheap_to_copy(Expr expr, RuleId owner, GrammarBuilder& builder);
/// `item` as often as `repeat` says, which is more than once, with `separator` between.
[[nodiscard]] Expr listed(const Expr& repeat, const Expr& item, Expr separator);

[[nodiscard]] ReadResult finish_peg(GrammarBuilder builder, PegTraits traits);

}  // namespace ambilint
