// ANTLR 4: the parser rules of the joined files become the grammar, over the tokens that its lexer hands on.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "analyzer/readers/antlr/annotations.h"
#include "analyzer/readers/antlr/dead_tokens.h"
#include "analyzer/readers/common/semantic_predicate.h"
#include "analyzer/readers/notation_readers.h"
#include "analyzer/source/source.h"

namespace ambilint {
namespace antlr {
namespace {

using reports::Level;

constexpr std::size_t kMostTokensInWildcards = 1'000'000;

class ModelBuilder {
 public:
  ModelBuilder(std::span<const FileId> files, Sources& sources)
      : builder_(sources), joined_(join_files(files, sources, builder_)), lexer_(build_lexer(joined_, builder_)) {}

  ReadResult build() && {
    grammar().conventions.ambiguity = Level::Warning;
    grammar().conventions.unused_rule = Level::Note;
    grammar().conventions.generator = {.name = "ANTLR", .method = Generator::Method::FirstViable};
    for (const RuleText& rule : joined_.lexer_rules) token_names_.push_back(rule.name.text);
    for (const RuleText& rule : joined_.parser_rules) builder_.define_rule(rule.name.text, rule.name.range);
    for (RuleText& rule : joined_.parser_rules) add_productions(rule);
    builder_.resolve(builder_.lost_text() ? std::nullopt : std::optional(Level::Error));
    first_uses_.resize(grammar().tokens.size());
    if (!builder_.lost_text()) find_dead_tokens(joined_, first_uses_, lexer_, builder_);
    name_tokens_as_used();
    expand_wildcards();
    for (const auto& [id, alternative] : with_labels_) note_rival_labels(grammar(), id, alternative->labelled_parts);
    for (const RuleText& rule : joined_.parser_rules) {
      report_idle_associativities(rule, builder_);
      std::vector<OperatorShape> shapes;
      shapes.reserve(rule.alternatives.size());
      for (const Alternative& alternative : rule.alternatives) shapes.push_back(alternative.shape);
      climb_precedence(builder_, builder_.find_rule(rule.name.text), shapes);
    }
    note_lexer_limits();
    grammar().lexical = std::make_shared<const LexicalRules>(std::move(lexer_.lexical));
    return std::move(builder_).finish();
  }

 private:
  Grammar& grammar() { return builder_.grammar(); }

  /// ANTLR turns a rule of nothing but lone tokens into a set, in which a token listed twice counts once.
  static bool is_token_set(const RuleText& text) {
    return std::ranges::all_of(text.alternatives, [](const Alternative& each) {
      return each.body.kind == ExprKind::Token && !each.label && each.labelled_parts.empty() && each.actions.empty() &&
             each.predicates.empty();
    });
  }

  void add_productions(RuleText& text) {
    const RuleId rule = builder_.find_rule(text.name.text);
    for (Alternative& alternative : text.alternatives) {
      for_each_expr(alternative.body, [&](Expr& part) { resolve_token(part); });
    }
    const bool is_set = is_token_set(text);
    std::set<TokenId> members;
    std::uint32_t number = 0;
    for (Alternative& alternative : text.alternatives) {
      ++number;
      if (is_set && !members.insert(alternative.body.id).second) continue;
      const ProductionId id = builder_.add_production(rule, std::move(alternative.body), alternative.range);
      Production& production = grammar().productions[id];
      production.label = fmt::format("{}.{}", text.name.text, number);
      production.ambiguity_accepted = alternative.has_lazy_loop;
      if (!alternative.labelled_parts.empty()) with_labels_.emplace_back(id, &alternative);
      if (alternative.label) {
        production.label = alternative.label->text;
        production.labelled = true;
        production.label_range = alternative.label->range;
      }
      for (const SourceRange predicate : alternative.predicates) add_semantic_predicate(grammar(), id, predicate);
    }
  }

  void resolve_token(Expr& use) {
    const std::string_view name = builder_.referenced_name(use);
    const bool literal = name.starts_with('\'');
    if (!literal && !is_token_name(name)) return;
    if (builder_.find_token(name) == kNone && name != "EOF") {
      if (joined_.has_lexer && !joined_.second_lexer && !builder_.lost_text()) {
        const std::string_view written = builder_.sources().text(use.range);
        reports::Finding& finding =
            builder_.undefined_symbol(written, use.range, literal ? Level::Error : Level::Warning, token_names_);
        if (literal) finding.help.emplace_back("a parser grammar may only use a literal that is a whole lexer rule");
      }
      (literal ? unknown_literals_ : unknown_names_) = true;
    }
    use = Expr::token(builder_.define_token(name, use.range), use.range);
    grammar().tokens[use.id].end_of_input = name == "EOF";
    first_uses_.resize(grammar().tokens.size());
    if (!first_uses_[use.id]) first_uses_[use.id] = use.range;
  }

  void name_tokens_as_used() {
    for (TokenId token = 0; token < first_uses_.size(); ++token) {
      if (first_uses_[token]) grammar().tokens[token].name = builder_.sources().text(*first_uses_[token]);
    }
  }

  /// Those that a rule hands to the parser, or that the parser or a declaration names.
  std::vector<bool> visible_tokens() {
    std::vector<bool> visible(grammar().tokens.size());
    for (const LexicalRule& rule : lexer_.lexical.rules) {
      if (rule.token != kNone) visible[rule.token] = true;
    }
    for (const Mention& name : joined_.declared_tokens) visible[builder_.find_token(name.text)] = true;
    for (TokenId id = 0; id < visible.size(); ++id) {
      const Token& token = grammar().tokens[id];
      visible[id] = (visible[id] || first_uses_[id]) && !token.end_of_input && !token.in_no_input;
    }
    return visible;
  }

  /// Stands for the tokens of a lexer that is not at hand. There may be none, so no example has it.
  TokenId unnamed_token(SourceRange wildcard) {
    const TokenId token = builder_.define_token("<another token>", wildcard);
    if (!std::exchange(grammar().tokens[token].in_no_input, true)) {
      grammar().unsupported.push_back({.range = wildcard,
                                       .what = "a wildcard without the lexer",
                                       .effect = "it may match tokens that no rule names, so nothing is proved",
                                       .weakens_proofs = true});
    }
    return token;
  }

  void expand_wildcards() {
    const std::vector<bool> visible = visible_tokens();
    std::size_t expanded = 0;
    const auto expand = [&](Expr& wildcard) {
      if (wildcard.kind != ExprKind::Not) return;
      expanded += visible.size();
      if (expanded > kMostTokensInWildcards) {
        throw JobError("the wildcards `.` and `~` are past the limit of 1,000,000 tokens in all");
      }
      std::vector<bool> matched = visible;
      for_each_expr(wildcard, [&](const Expr& part) {
        if (part.kind == ExprKind::Token && part.id < matched.size()) matched[part.id] = false;
      });
      std::vector<Expr> tokens;
      if (!joined_.has_lexer) tokens.push_back(Expr::token(unnamed_token(wildcard.range), wildcard.range));
      for (TokenId token = 0; token < matched.size(); ++token) {
        if (matched[token]) tokens.push_back(Expr::token(token, wildcard.range));
      }
      wildcard = Expr::choice(std::move(tokens), wildcard.range);
    };
    for (Production& production : grammar().productions) for_each_expr(production.body, expand);
  }

  void note_lexer_limits() {
    if (joined_.second_lexer) {
      grammar().unsupported.push_back({.range = joined_.second_lexer->range,
                                       .what = "`tokenVocab` beside lexer rules",
                                       .effect = "the two may give different tokens one number, so nothing is proved",
                                       .weakens_proofs = true});
    } else if (joined_.missing_lexer) {
      const bool may_coincide = (unknown_literals_ || joined_.literals_make_tokens) && unknown_names_;
      grammar().unsupported.push_back(
          {.range = joined_.missing_lexer->range,
           .what = fmt::format("a lexer with no `{}.g4` beside this file", joined_.missing_lexer->text),
           .effect = may_coincide ? "a literal and a name may be one token, so nothing is proved"
                                  : "examples write each token as its name",
           .weakens_proofs = may_coincide});
    } else if (joined_.lexer_base_class || !lexer_.code.empty()) {
      grammar().unsupported.push_back(
          {.range = lexer_.code.empty() ? joined_.lexer_base_class->range : lexer_.code.front(),
           .what = "code in the lexer",
           .effect = "verdicts are about tokens and still hold, but the code may cut an example's text differently"});
    }
  }

  GrammarBuilder builder_;
  JoinedGrammar joined_;
  BuiltLexer lexer_;
  std::vector<std::string_view> token_names_;
  std::vector<std::optional<SourceRange>> first_uses_;
  std::vector<std::pair<ProductionId, const Alternative*>> with_labels_;
  bool unknown_literals_ = false;
  bool unknown_names_ = false;
};

}  // namespace
}  // namespace antlr

ReadResult read_antlr(std::span<const FileId> files, Sources& sources) {
  return antlr::ModelBuilder(files, sources).build();
}

}  // namespace ambilint
