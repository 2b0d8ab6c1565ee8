// Collects what a reader finds into a `Grammar`, and resolves names once all definitions are known.
#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>

#include "analyzer/readers/common/scanner.h"
#include "analyzer/readers/readers.h"

namespace ambilint {

class GrammarBuilder {
 public:
  explicit GrammarBuilder(const Sources& sources) : sources_(sources) {}

  [[nodiscard]] const Sources& sources() const { return sources_; }
  [[nodiscard]] Grammar& grammar() { return result_.grammar; }

  /// The rule of that name, made on first use.
  RuleId define_rule(std::string_view name, SourceRange range);
  /// A rule that no name refers to.
  RuleId add_helper_rule(std::string name, SourceRange range);
  /// The token of that name, made on first use.
  TokenId define_token(std::string_view name, SourceRange range);
  /// Makes `name` another name of `token`.
  void alias_token(std::string_view name, TokenId token);
  [[nodiscard]] RuleId find_rule(std::string_view name) const;    ///< or `kNone`
  [[nodiscard]] TokenId find_token(std::string_view name) const;  ///< or `kNone`

  /// An unlabelled production; set `label`, `labelled` and `label_range` on it afterwards if it has one.
  /// Throws `JobError` past `kMaxProductions`.
  ProductionId add_production(RuleId rule, Expr body, SourceRange range);

  /// A use of a name that may be defined later: a `Rule` expression whose id means nothing until `resolve`.
  [[nodiscard]] Expr reference(std::string_view name, SourceRange range);
  /// The name behind an unresolved `reference`; empty for any other expression.
  [[nodiscard]] std::string_view referenced_name(const Expr& expr) const;
  /// Turns the references in all productions into rules or, failing that, tokens. An undefined name is reported once at
  /// `level`, with a "did you mean", and becomes a token. Without a level it is not reported.
  void resolve(std::optional<reports::Level> level);

  reports::Finding& undefined_symbol(std::string_view name, SourceRange range, reports::Level level,
                                     std::span<const std::string_view> defined);
  /// "; did you mean `x`?", or empty. So that a file full of slips takes linear time, the later ones go without.
  [[nodiscard]] std::string suggestion(std::string_view name, std::span<const std::string_view> candidates);

  /// The reference lasts until the next finding is added.
  reports::Finding& report(std::string rule, reports::Level level, SourceRange range, std::string message,
                           std::string symbol = {});
  /// Reports it and marks the result incomplete.
  void syntax_error(const SyntaxError& error);
  /// Reports it and marks the result incomplete, since the declaration was meant to have some effect.
  reports::Finding& invalid_declaration(SourceRange range, std::string message, std::string symbol = {});
  /// Notes text that is not in the model, besides what `Scanner::recover` passes over.
  void give_up(std::uint32_t bytes);
  /// Whether a name that seems undefined may be defined in text that was given up.
  [[nodiscard]] bool lost_text() const { return lost_text_; }
  /// Call once a file is read: it also notes how much of it was given up.
  void add_comments(const Scanner& scanner);

  [[nodiscard]] ReadResult finish() &&;

 private:
  const Sources& sources_;
  ReadResult result_;
  bool lost_text_ = false;
  std::uint32_t syntax_errors_ = 0;
  std::size_t letters_compared_ = 0;
  std::map<std::string, RuleId, std::less<>> rules_;
  std::map<std::string, TokenId, std::less<>> tokens_;
  std::vector<std::string> referenced_names_;
};

}  // namespace ambilint
