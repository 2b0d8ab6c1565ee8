#include "analyzer/readers/antlr/dead_tokens.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <map>

#include "analyzer/lexing/lexing.h"
#include "automata/graph.h"

namespace ambilint::antlr {
namespace {

using lexing::PatternId;

constexpr std::size_t kMostShadowsShown = 3;
constexpr std::size_t kMostTokensNamed = 4;

/// Where the line ends, if only blanks or a comment follow `rule` on it; or else where `rule` does.
std::uint32_t end_with_remark(SourceRange rule, std::string_view text) {
  const std::size_t line_end = std::min(text.find('\n', rule.end), text.size());
  const std::size_t next = std::min(text.find_first_not_of(" \t", rule.end), line_end);
  return next == line_end || text.substr(next).starts_with("//") ? line_end : rule.end;
}

/// Edits that move `rule` below `last`, which comes later in its file.
std::vector<reports::Edit> move_below(SourceRange rule, SourceRange last, const Sources& sources) {
  const std::string_view text = sources.file(rule.file).text;
  const std::uint32_t end = end_with_remark(rule, text);
  const auto next = static_cast<std::uint32_t>(text.find_first_not_of(" \t\n", end));
  const std::uint32_t target = end_with_remark(last, text);
  const std::string_view gap = text.substr(end, next - end);
  const std::string joint = gap.find('\n') == std::string_view::npos ? "\n" : std::string(gap);
  return {
      {sources.locate({rule.file, rule.begin, next}), ""},
      {sources.locate({rule.file, target, target}), joint + std::string(text.substr(rule.begin, end - rule.begin))}};
}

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
    for (auto& [culprit, hidden] : hidden_by_) report_early_rule(culprit, hidden);
    for (const auto& [channel, tokens] : on_channel_) report_channel(channel, tokens);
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
      report(token, *first_uses_[token], "the lexer never enters its mode").help = {
          fmt::format("end the rule that opens it with `-> pushMode({})`", joined_.modes[rules_[id].mode])};
    } else if (rules_[id].token != kNone) {
      const std::string& other = builder_.grammar().tokens[rules_[id].token].name;
      report(token, *first_uses_[token], fmt::format("its rule makes `{}` instead", other)).help = {
          fmt::format("write `{}` here, or take `type({})` off its rule", other, other)};
    } else if (!lexer_.origins[id].channel.empty()) {
      on_channel_[lexer_.origins[id].channel].push_back(token);
    } else {
      report(token, *first_uses_[token],
             rules_[id].continued ? "its rule adds the text to the next token" : "its rule hides it from the parser")
          .help = {fmt::format("take it out of the parser's rules, or take `{}` off its own",
                               rules_[id].continued ? "more" : "skip")};
    }
  }

  [[nodiscard]] std::string names_of(const std::vector<TokenId>& tokens) const {
    std::string text;
    for (std::size_t at = 0; at < tokens.size(); ++at) {
      if (at == kMostTokensNamed) return fmt::format("{} and {} more", text, tokens.size() - at);
      text += at == 0 ? "" : at + 1 == tokens.size() ? " and " : ", ";
      text += "`" + builder_.grammar().tokens[tokens[at]].name + "`";
    }
    return text;
  }

  void stand_for(reports::Finding& finding, const std::vector<TokenId>& tokens) const {
    finding.causes.clear();
    for (const TokenId token : tokens)
      finding.causes.push_back("unreachable-token " + builder_.grammar().tokens[token].name);
    finding.related.clear();
  }

  void report_channel(const std::string& channel, const std::vector<TokenId>& tokens) {
    reports::Finding& finding = report(tokens[0], *first_uses_[tokens[0]], "its rule hides it from the parser");
    finding.help = {fmt::format("take {} out of the parser's rules, or take `channel({})` off {} own",
                                tokens.size() == 1 ? "it" : "them", channel, tokens.size() == 1 ? "its" : "their")};
    if (tokens.size() == 1) return;
    finding.message = fmt::format("the parser never gets {}: they go to the channel `{}`", names_of(tokens), channel);
    stand_for(finding, tokens);
    for (const TokenId token : tokens) {
      finding.related.push_back({"this token goes there", builder_.sources().locate(*first_uses_[token])});
    }
    const auto used = std::ranges::count_if(first_uses_, [](const auto& use) { return use.has_value(); });
    if (2 * std::ssize(tokens) <= used) return;
    finding.level = reports::Level::Note;
    finding.notes.emplace_back("most of the parser's tokens do, so your program may well feed it from that channel");
  }

  /// Whether `culprit` would still match something of its own below all of `hidden`.
  [[nodiscard]] bool is_wider(PatternId culprit, const std::vector<PatternId>& hidden) {
    if (!reordered_) reordered_ = lexer_.lexical;
    reordered_->rules.clear();
    for (const PatternId id : hidden) reordered_->rules.push_back(rules_[id]);
    reordered_->rules.push_back(rules_[culprit]);
    return lexing::shadowing_rules(*reordered_).back().empty();
  }

  void report_early_rule(PatternId culprit, std::vector<PatternId>& hidden) {
    std::ranges::sort(hidden);
    const std::string& name = rules_[culprit].name;
    std::vector<TokenId> tokens;
    tokens.reserve(hidden.size());
    for (const PatternId id : hidden) tokens.push_back(token_hidden_with_[id]);
    reports::Finding& finding = report_shadowed(tokens[0], hidden[0]);
    if (hidden.size() > 1) {
      finding.message = fmt::format("`{}` comes first and takes all the text of {}, so the parser never gets those",
                                    name, names_of(tokens));
      finding.symbol = name;
      finding.location = builder_.sources().locate(rules_[culprit].range);
      finding.caption = "this takes their text";
      stand_for(finding, tokens);
      for (const PatternId id : hidden)
        finding.related.push_back({"this rule never wins", builder_.sources().locate(rules_[id].range)});
    }
    if (!is_wider(culprit, hidden)) {
      finding.help = {fmt::format("no order keeps them all: write `{}` in place of {}", name, names_of(tokens))};
      return;
    }
    const std::string move = fmt::format("move `{}` below `{}`", name, rules_[hidden.back()].name);
    finding.help = {fmt::format("{}: of two rules that match the same text, the earlier wins", move)};
    const SourceRange rule = lexer_.origins[culprit].whole;
    const SourceRange last = lexer_.origins[hidden.back()].whole;
    // `name` then loses that text, which may be what some input relies on.
    if (rule.file == last.file && rule.end <= last.begin)
      finding.fixes.push_back({move, move_below(rule, last, builder_.sources()), true});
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
    if (lexer_.origins[id].is_part && !first_uses_[token]) {
      reports::Finding& finding = report_shadowed(token, id);
      finding.level = reports::Level::Note;
      finding.help.emplace_back("only other lexer rules use it, so it can be a `fragment`");
    } else if (first.starts_with('\'')) {
      report_shadowed(token, id).help.push_back(
          fmt::format("a literal in a parser rule is a token of its own, ahead of all lexer rules; "
                      "write `{}` there in place of {}",
                      rules_[id].name, first));
    } else if (shadows.size() == 1) {
      hidden_by_[shadows[0]].push_back(id);
      token_hidden_with_[id] = token;
    } else {
      report_shadowed(token, id).help.push_back(
          fmt::format("move `{}` above `{}` if it is the narrower rule; otherwise make it a parser rule over the "
                      "tokens that take its text",
                      rules_[id].name, first));
    }
  }

  reports::Finding& report_shadowed(TokenId token, PatternId id) {
    const std::vector<PatternId>& shadows = shadows_[id];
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
    return finding;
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
  std::map<PatternId, std::vector<PatternId>> hidden_by_;  ///< by the one earlier rule that takes all their text
  std::map<PatternId, TokenId> token_hidden_with_;
  std::map<std::string, std::vector<TokenId>> on_channel_;
  std::optional<LexicalRules> reordered_;
};

}  // namespace

void find_dead_tokens(const JoinedGrammar& joined, std::span<const std::optional<SourceRange>> first_uses,
                      BuiltLexer& lexer, GrammarBuilder& builder) {
  DeadTokens(joined, first_uses, lexer, builder).find();
}

}  // namespace ambilint::antlr
