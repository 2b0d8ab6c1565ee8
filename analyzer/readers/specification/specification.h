// What the notations of specifications share: ABNF, and the W3C, ISO and Wirth styles of EBNF.
//
// Their readers write everything down over characters, as it stands: a quoted string is a `literal` sequence, prose is
// `Opaque`, an undefined name becomes a token. `over_characters` or `over_tokens` then makes the model of it.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>

#include "analyzer/readers/common/statement_reader.h"

namespace ambilint {

class Specification {
 public:
  /// Two names with one key are one rule.
  using NameKey = std::function<std::string(std::string_view)>;

  explicit Specification(
      const Sources& sources, NameKey key = [](std::string_view name) { return std::string(name); })
      : builder(sources), key_(std::move(key)) {}

  RuleId define(const Mention& name);
  [[nodiscard]] RuleId find(std::string_view name) const;
  /// Adds nothing, and returns false, if the rule has been given these very words before: documents repeat their rules.
  bool add_alternatives(RuleId rule, std::vector<StatementReader::Alternative> alternatives);

  /// Calls `visit` on every part of every body, with the rule that it is in.
  void for_each_part(const std::function<void(Expr&, RuleId)>& visit);
  /// Reads an undefined `a-b` as a difference if both halves are rules.
  void split_hyphenated_names();
  [[nodiscard]] ReadResult resolve(reports::Level undefined_symbol) &&;

  GrammarBuilder builder;

 private:
  NameKey key_;
  std::map<std::string, RuleId> rules_;
  std::set<std::pair<RuleId, std::string>> definitions_;
};

/// Whether a word stands for the empty string where nothing defines it.
[[nodiscard]] bool means_empty(std::string_view word);

/// Text that a specification leaves to prose.
[[nodiscard]] inline Expr prose(SourceRange range) { return {.kind = ExprKind::Opaque, .range = range}; }

/// The characters of a `literal` sequence, in UTF-8.
[[nodiscard]] std::string literal_text(const Expr& literal);

/// The union, in time that stays near linear however many sets there are.
[[nodiscard]] automata::CharSet union_of(std::span<const automata::CharSet> sets);

/// Replaces a difference by what it keeps, or a look-ahead by nothing, and says so. The model then has more inputs than
/// the grammar, so `production` becomes conditional.
void over_approximate(Expr& expr, ProductionId production, Grammar& grammar);

/// The token that stands for this prose, which rules out proofs: it may overlap with anything.
[[nodiscard]] Expr token_for_prose(const Expr& text, RuleId rule, Grammar& grammar,
                                   std::map<std::string, TokenId>& known, const Sources& sources);

[[nodiscard]] ReadResult over_characters(ReadResult written, const Sources& sources);

}  // namespace ambilint
