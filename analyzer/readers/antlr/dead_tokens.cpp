#include "analyzer/readers/antlr/dead_tokens.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "analyzer/lexing/lexing.h"
#include "automata/graph.h"

namespace ambilint::antlr {
namespace {

using lexing::PatternId;

constexpr std::size_t kMostShadowsShown = 3;

class DeadTokens {
 public:
  DeadTokens(const JoinedGrammar& joined, std::span<const std::optional<SourceRange>> first_uses, BuiltLexer& lexer,
             GrammarBuilder& builder)
      : joined_(joined),
        first_uses_(first_uses),
        lexer_(lexer),
        rules_(lexer.lexical.rules),
        builder_(builder),
        shadows_(lexing::shadowing_rules(lexer.lexical)),
        runs_code_(joined.lexer_base_class || !joined.lexer_members.empty() ||
                   std::ranges::any_of(lexer.origins, &BuiltLexer::Origin::has_action)) {}

  void find() {
    const std::vector<bool> entered = entered_modes();
    std::vector<bool> made(first_uses_.size());
    std::vector<PatternId> rule_of(first_uses_.size(), kNone);
    for (PatternId id = rules_.size(); id-- > 0;) {
      const TokenId token = rules_[id].token;
      if (token != kNone && rule_of[token] == kNone) rule_of[token] = id;
      if (token != kNone && shadows_[id].empty() && entered[rules_[id].mode]) made[token] = true;
      rule_of[lexer_.origins[id].own] = id;
    }
    for (const Mention& name : joined_.declared_tokens) {
      const TokenId token = builder_.find_token(name.text);
      if (!made[token] && rule_of[token] != kNone) leave_to_code(token);
      made[token] = true;
    }
    for (TokenId token = 0; token < made.size(); ++token) {
      if (!made[token] && (rule_of[token] != kNone || lexer_.fragments.contains(token))) judge(token, rule_of[token]);
    }
  }

 private:
  [[nodiscard]] std::vector<bool> entered_modes() const {
    automata::Graph changes(joined_.modes.size());
    for (PatternId id = 0; id < rules_.size(); ++id) {
      if (!shadows_[id].empty()) continue;
      for (const ModeChange change : rules_[id].mode_changes) changes[rules_[id].mode].push_back(change.mode);
    }
    return automata::reachable_from(changes, std::vector<ModeId>{0});
  }

  void leave_to_code(TokenId token) {
    lexer_.lexical.aliases.push_back({builder_.grammar().tokens[token].name, token});
  }

  [[nodiscard]] bool code_mentions(std::string_view name) const {
    return std::ranges::any_of(lexer_.code, [&](SourceRange code) {
      // Go's constants have the lexer's name in front, so only the end of a word counts.
      const std::string_view text = builder_.sources().text(code);
      for (std::size_t at = text.find(name); at != std::string_view::npos; at = text.find(name, at + 1)) {
        const std::size_t end = at + name.size();
        if (end == text.size() || (std::isalnum(static_cast<unsigned char>(text[end])) == 0 && text[end] != '_'))
          return true;
      }
      return false;
    });
  }

  void judge(TokenId token, PatternId id) {
    if (id != kNone && !shadows_[id].empty()) return judge_shadowed(token, id);
    if (runs_code_) return leave_to_code(token);
    builder_.grammar().tokens[token].in_no_input = true;
    if (!first_uses_[token]) return;
    if (id == kNone) {
      report(token, *first_uses_[token], "it is a fragment").help = {"remove `fragment` from its rule"};
    } else if (rules_[id].token == token) {
      report(token, *first_uses_[token], "the lexer never enters its mode");
    } else if (rules_[id].token != kNone) {
      const std::string& other = builder_.grammar().tokens[rules_[id].token].name;
      report(token, *first_uses_[token], fmt::format("its rule makes `{}` instead", other));
    } else {
      report(token, *first_uses_[token],
             rules_[id].continued ? "its rule adds the text to the next token" : "its rule hides it from the parser");
    }
  }

  void judge_shadowed(TokenId token, PatternId id) {
    const std::vector<PatternId>& shadows = shadows_[id];
    const bool retyped = std::ranges::any_of(shadows, [&](PatternId each) { return lexer_.origins[each].has_action; });
    if (retyped || code_mentions(rules_[id].name)) return leave_to_code(token);
    builder_.grammar().tokens[token].in_no_input = !joined_.lexer_base_class;
    // Nothing is lost where the text ends up as the rule would have had it.
    const bool same_effect =
        std::ranges::all_of(shadows, [&](PatternId each) { return rules_[each].token == rules_[id].token; });
    if (same_effect && !first_uses_[token]) return;

    const std::string& first = rules_[shadows[0]].name;
    reports::Finding& finding =
        report(token, rules_[id].range,
               shadows.size() == 1 ? fmt::format("`{}` comes first and matches the same text", first)
                                   : fmt::format("`{}` and other rules come first and match the same text", first));
    finding.caption = "this rule never wins";
    for (const PatternId shadow : std::span(shadows).first(std::min(shadows.size(), kMostShadowsShown))) {
      finding.related.push_back({"this takes its text", builder_.sources().locate(rules_[shadow].range)});
    }
    if (joined_.lexer_base_class) {
      finding.notes.push_back(fmt::format("unless the code of `{}` makes it", joined_.lexer_base_class->text));
    }
    if (lexer_.origins[id].is_part && !first_uses_[token]) {
      finding.level = reports::Level::Note;
      finding.help.emplace_back("only other lexer rules use it, so it can be a `fragment`");
    } else if (first.starts_with('\'')) {
      finding.help.push_back(
          fmt::format("a literal in a parser rule is a token of its own, ahead of all lexer rules; "
                      "write `{}` there in place of {}",
                      rules_[id].name, first));
    } else {
      finding.help.push_back(
          fmt::format("move `{}` above `{}` if it is the narrower rule; otherwise use one token "
                      "for both, or make it a `fragment`",
                      rules_[id].name, first));
    }
  }

  reports::Finding& report(TokenId token, SourceRange place, std::string_view reason) {
    const std::string& name = builder_.grammar().tokens[token].name;
    reports::Finding& finding =
        builder_.report("unreachable-token", reports::Level::Warning, place,
                        fmt::format("the parser never gets the token `{}`: {}", name, reason), name);
    finding.causes = {"unreachable-token " + name};
    const SourceRange defined = builder_.grammar().tokens[token].range;
    if (defined != place) finding.related.push_back({"it is defined here", builder_.sources().locate(defined)});
    return finding;
  }

  const JoinedGrammar& joined_;
  std::span<const std::optional<SourceRange>> first_uses_;
  BuiltLexer& lexer_;
  const std::vector<LexicalRule>& rules_;
  GrammarBuilder& builder_;
  std::vector<std::vector<PatternId>> shadows_;
  bool runs_code_;
};

}  // namespace

void find_dead_tokens(const JoinedGrammar& joined, std::span<const std::optional<SourceRange>> first_uses,
                      BuiltLexer& lexer, GrammarBuilder& builder) {
  DeadTokens(joined, first_uses, lexer, builder).find();
}

}  // namespace ambilint::antlr
