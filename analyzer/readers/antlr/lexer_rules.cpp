#include "analyzer/readers/antlr/lexer_rules.h"

#include <fmt/core.h>

#include <algorithm>

namespace ambilint::antlr {
namespace {

using reports::Level;

/// ANTLR finds the rules that name a literal by a fixed list of tree patterns.
constexpr std::size_t kMostCommandsOfAnAlias = 2;

class LexerBuilder {
 public:
  LexerBuilder(JoinedGrammar& joined, GrammarBuilder& builder) : joined_(joined), builder_(builder) {}

  BuiltLexer build() && {
    built_.lexical.skips_white_space = joined_.lexer_rules.empty() && !joined_.literals_make_tokens;
    built_.lexical.end_is_a_character = true;
    built_.code = joined_.lexer_members;
    for (const std::string& mode : joined_.modes) modes_.try_emplace(mode, modes_.size());
    define_tokens();
    add_parser_literals();
    for (RuleText& rule : joined_.lexer_rules) {
      for (Alternative& alternative : rule.alternatives) resolve(alternative.body);
    }
    for (const RuleText* rule : used_as_fragments_) built_.lexical.fragments.push_back(pattern_of(rule->alternatives));
    for (RuleText& rule : joined_.lexer_rules) add_rule(rule);
    return std::move(built_);
  }

 private:
  void define_tokens() {
    for (const RuleText& rule : joined_.lexer_rules) {
      rules_[rule.name.text] = &rule;
      names_.push_back(rule.name.text);
      if (!rule.fragment) builder_.define_token(rule.name.text, rule.name.range);
    }
    for (const Mention& name : joined_.declared_tokens) builder_.define_token(name.text, name.range);
    // Several modes may have a rule for one literal. One that is passed on as its own token is the one meant.
    for (const bool retyped : {false, true}) {
      for (const RuleText& rule : joined_.lexer_rules) {
        if (rule.fragment || rule.has_options || rule.alternatives.size() != 1) continue;
        const Alternative& only = rule.alternatives[0];
        if (only.commands.size() > kMostCommandsOfAnAlias) continue;
        const bool has_type = std::ranges::any_of(only.commands, [](auto& each) { return each.name.text == "type"; });
        if (!only.literal || has_type != retyped || builder_.find_token(*only.literal) != kNone) continue;
        builder_.alias_token(*only.literal, builder_.find_token(rule.name.text));
      }
    }
  }

  void add_parser_literals() {
    const auto add = [&](const Expr& use) {
      const std::string_view name = builder_.referenced_name(use);
      if (name.empty() || builder_.find_token(name) != kNone) return;
      if (rules_.contains(name)) built_.fragments.insert(builder_.define_token(name, rules_[name]->name.range));
      if (!name.starts_with('\'') || !joined_.literals_make_tokens) return;
      const TokenId token = builder_.define_token(name, use.range);
      built_.lexical.rules.push_back(
          {.name = std::string(builder_.sources().text(use.range)),
           .range = use.range,
           .pattern = literal_pattern(joined_.literal_texts.find(name)->second, joined_.ignores_case, use.range),
           .token = token});
      built_.origins.push_back({token});
    };
    for (const std::vector<RuleText>* rules : {&joined_.vocabulary_rules, &joined_.parser_rules}) {
      for (const RuleText& rule : *rules) {
        for (const Alternative& alternative : rule.alternatives) for_each_expr(alternative.body, add);
      }
    }
  }

  void resolve(Expr& pattern) {
    for_each_expr(pattern, [&](Expr& part) {
      const std::string_view name = builder_.referenced_name(part);
      if (name.empty()) return;
      if (const auto rule = rules_.find(name); rule != rules_.end()) {
        const auto [known, is_new] = fragment_ids_.try_emplace(rule->second, used_as_fragments_.size());
        if (is_new) used_as_fragments_.push_back(rule->second);
        part.id = known->second;
      } else if (name == "EOF") {
        part = Expr::predicate(ExprKind::Not, Expr::one_of(automata::CharSet::any(), part.range), part.range);
      } else {
        if (undefined_.emplace(name).second && !builder_.lost_text()) {
          builder_.undefined_symbol(name, part.range, Level::Error, names_);
        }
        part = {.kind = ExprKind::Opaque, .range = part.range};
      }
    });
  }

  static Expr pattern_of(std::span<const Alternative> alternatives) {
    std::vector<Expr> bodies;
    for (const Alternative& alternative : alternatives) bodies.push_back(alternative.body);
    return Expr::choice(std::move(bodies), {});
  }

  void add_rule(const RuleText& rule) {
    bool has_action = false;
    bool has_commands = false;
    for (const Alternative& alternative : rule.alternatives) {
      has_action = has_action || !alternative.actions.empty();
      has_commands = has_commands || !alternative.commands.empty();
      built_.code.insert(built_.code.end(), alternative.actions.begin(), alternative.actions.end());
      built_.code.insert(built_.code.end(), alternative.predicates.begin(), alternative.predicates.end());
    }
    if (rule.fragment) return;
    const TokenId token = builder_.find_token(rule.name.text);
    const std::size_t together = has_commands ? 1 : rule.alternatives.size();
    for (std::size_t at = 0; at < rule.alternatives.size(); at += together) {
      built_.origins.push_back({token, has_action, fragment_ids_.contains(&rule), rule.range});
      built_.lexical.rules.push_back({.name = rule.name.text,
                                      .range = rule.name.range,
                                      .pattern = pattern_of(std::span(rule.alternatives).subspan(at, together)),
                                      .token = token,
                                      .mode = modes_[rule.mode]});
      apply(rule.alternatives[at].commands, built_.lexical.rules.back());
    }
  }

  void apply(std::span<const Command> commands, LexicalRule& rule) {
    // Of those that set the type, and of those that set the channel, the last wins.
    bool hidden = false;
    bool off_channel = false;
    for (const auto& [name, argument] : commands) {
      if (name.text == "skip" || name.text == "more") {
        rule.continued = name.text == "more";
        hidden = true;
      } else if (name.text == "channel") {
        off_channel = argument.text != "0" && argument.text != "DEFAULT_TOKEN_CHANNEL";
        built_.origins.back().channel = off_channel ? argument.text : "";
      } else if (name.text == "type") {
        rule.continued = false;
        hidden = argument.text == "EOF";
        if (argument.text != "EOF") rule.token = token_named(argument);
      } else if (name.text == "popMode") {
        rule.mode_changes.push_back({ModeChange::Kind::Pop});
      } else if (name.text == "mode" || name.text == "pushMode") {
        rule.mode_changes.push_back(
            {name.text == "mode" ? ModeChange::Kind::Set : ModeChange::Kind::Push, mode_named(argument)});
      } else {
        builder_.invalid_declaration(name.range, fmt::format("there is no lexer command `{}`", name.text), rule.name);
      }
    }
    if (hidden || off_channel) rule.token = kNone;
  }

  TokenId token_named(const Mention& name) {
    if (builder_.find_token(name.text) == kNone && !rules_.contains(name.text) && !builder_.lost_text()) {
      builder_.undefined_symbol(name.text, name.range, Level::Warning, names_);
    }
    return builder_.define_token(name.text, name.range);
  }

  ModeId mode_named(const Mention& name) {
    for (const auto& [known, mode] : modes_) {
      if (name.text == known || name.text == std::to_string(mode)) return mode;
    }
    builder_.invalid_declaration(name.range, fmt::format("there is no mode `{}`", name.text), name.text);
    return 0;
  }

  JoinedGrammar& joined_;
  GrammarBuilder& builder_;
  BuiltLexer built_;
  std::map<std::string_view, const RuleText*> rules_;
  std::vector<std::string_view> names_;
  std::map<std::string_view, ModeId> modes_;
  std::map<const RuleText*, std::uint32_t> fragment_ids_;
  std::vector<const RuleText*> used_as_fragments_;
  std::set<std::string> undefined_;
};

}  // namespace

BuiltLexer build_lexer(JoinedGrammar& joined, GrammarBuilder& builder) { return LexerBuilder(joined, builder).build(); }

}  // namespace ambilint::antlr
