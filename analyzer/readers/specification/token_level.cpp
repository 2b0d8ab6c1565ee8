// The rules that spell tokens leave the grammar for its lexer, and every literal in the other rules becomes a token.
#include "analyzer/readers/specification/token_level.h"

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/grammar/grammar.h"
#include "analyzer/readers/common/token_table.h"
#include "analyzer/readers/specification/inliner.h"
#include "analyzer/readers/specification/specification.h"
#include "analyzer/readers/specification/token_spellings.h"

namespace ambilint {
namespace {

bool is_made_of_classes(const Expr& expr) {
  if (expr.kind == ExprKind::Chars) return true;
  return !expr.literal && !expr.children.empty() && expr.kind != ExprKind::And && expr.kind != ExprKind::Not &&
         std::ranges::all_of(expr.children, is_made_of_classes);
}

/// Gives each run of character classes among the syntax, such as `[a-z] [a-z0-9]*`, a token rule named after its text.
class ClassRuns {
 public:
  ClassRuns(Grammar& written, TokenLevel& level, const Sources& sources)
      : written_(written), level_(level), sources_(sources) {}

  void name_all(const std::vector<bool>& is_syntax) {
    for (Production& production : written_.productions) {
      if (is_syntax[production.rule]) name_in(production.body);
    }
    for (Production& production : added_) {
      written_.rules[production.rule].productions.push_back(written_.productions.size());
      written_.productions.push_back(std::move(production));
    }
  }

 private:
  void name_in(Expr& expr) {
    if (expr.literal) return;
    if (is_made_of_classes(expr)) {
      const SourceRange range = expr.range;
      const auto [rule, added] = rules_.try_emplace(sources_.text(range), written_.rules.size());
      if (added) {
        written_.rules.push_back({.name = std::string(rule->first), .range = range, .helper = true});
        level_.spells_token.push_back(true);
        added_.push_back({.rule = rule->second, .body = std::move(expr), .range = range});
      }
      expr = Expr::rule(rule->second, range);
      return;
    }
    if (expr.kind == ExprKind::Sequence) expr.children = with_runs_joined(std::move(expr.children));
    for (Expr& child : expr.children) name_in(child);
  }

  static std::vector<Expr> with_runs_joined(std::vector<Expr> terms) {
    std::vector<Expr> joined;
    for (auto first = terms.begin(); first != terms.end();) {
      const auto last = std::max(first + 1, std::find_if_not(first, terms.end(), is_made_of_classes));
      const SourceRange range{first->range.file, first->range.begin, (last - 1)->range.end};
      joined.push_back(Expr::sequence({std::make_move_iterator(first), std::make_move_iterator(last)}, range));
      first = last;
    }
    return joined;
  }

  Grammar& written_;
  TokenLevel& level_;
  const Sources& sources_;
  std::map<std::string_view, RuleId> rules_;
  std::vector<Production> added_;
};

/// The rules that lie on the way down to tokens, as opposed to those that only help to spell one.
std::vector<bool> syntax_rules(const Grammar& written, const TokenLevel& level) {
  automata::Graph uses = rule_uses(written);
  std::vector<RuleId> lexical = level.skipped;
  for (RuleId rule = 0; rule < uses.size(); ++rule) {
    if (level.spells_token[rule]) lexical.push_back(rule);
  }
  const std::vector<bool> helps_to_spell = automata::reachable_from(uses, lexical);
  std::vector<RuleId> roots;
  for (RuleId rule = 0; rule < uses.size(); ++rule) {
    if (!helps_to_spell[rule]) roots.push_back(rule);
    std::erase_if(uses[rule], [&](RuleId used) { return level.spells_token[used]; });
  }
  return automata::reachable_from(uses, roots);
}

class Lifting {
 public:
  Lifting(const Grammar& written, const TokenLevel& level, const Sources& sources)
      : written_(written), level_(level), builder_(sources), symbol_of_(written.rules.size()) {}

  Grammar lift(const std::vector<bool>& is_syntax) && {
    const automata::Graph uses = rule_uses(written_);
    std::set<RuleId> used_tokens;
    for (RuleId rule = 0; rule < is_syntax.size(); ++rule) {
      if (!is_syntax[rule]) continue;
      symbol_of_[rule] = Expr::rule(builder_.define_rule(written_.rules[rule].name, written_.rules[rule].range), {});
      std::ranges::copy_if(uses[rule], std::inserter(used_tokens, used_tokens.end()),
                           [&](RuleId used) { return level_.spells_token[used]; });
    }
    find_rules_with_prose(uses);
    const std::vector<RuleId> token_rules(used_tokens.begin(), used_tokens.end());
    const std::vector<TokenSpelling> spellings = token_spellings(written_, token_rules);
    // A literal is named as it is first written, so the syntax goes before the rules that are spelled out as literals.
    for (const Production& production : written_.productions) {
      if (is_syntax[production.rule]) name_literals(production.body);
    }
    for (std::size_t index = 0; index < token_rules.size(); ++index) add_token(token_rules[index], spellings[index]);
    for (const Production& production : written_.productions) {
      if (is_syntax[production.rule]) add_production(production);
    }
    for (Unsupported unsupported : written_.unsupported) {
      unsupported.rule =
          unsupported.rule != kNone && is_syntax[unsupported.rule] ? symbol_of_[unsupported.rule].id : kNone;
      builder_.grammar().unsupported.push_back(std::move(unsupported));
    }
    finish_lexer(uses, token_rules);
    return std::move(builder_).finish().grammar;
  }

 private:
  void find_rules_with_prose(const automata::Graph& uses) {
    automata::Graph users(uses.size());
    std::vector<RuleId> direct;
    for (RuleId rule = 0; rule < uses.size(); ++rule) {
      for (const RuleId used : uses[rule]) users[used].push_back(rule);
    }
    for (const Production& production : written_.productions) {
      for_each_expr(production.body, [&](const Expr& part) {
        if (part.kind == ExprKind::Opaque || part.kind == ExprKind::Token) direct.push_back(production.rule);
      });
    }
    has_prose_ = automata::reachable_from(users, direct);
  }

  void name_literals(const Expr& body) {
    for_each_expr(body, [&](const Expr& part) {
      if (part.literal) tokens_.literal({literal_text(part), part.range});
    });
  }

  /// `add_op = "+" | "-"` shares its strings with other such rules and with literals, so it is no token of its own.
  void add_choice_of_literals(RuleId id, const std::vector<std::string>& strings) {
    constexpr std::size_t kMostCopied = 16;
    const Rule& rule = written_.rules[id];
    std::vector<Expr> literals;
    literals.reserve(strings.size());
    for (const std::string& text : strings) literals.push_back(tokens_.literal({text, rule.range}));
    if (rule.helper && literals.size() <= kMostCopied) {
      symbol_of_[id] = Expr::choice(std::move(literals), rule.range);
      return;
    }
    symbol_of_[id] = Expr::rule(builder_.define_rule(rule.name, rule.range), {});
    for (Expr& literal : literals) builder_.add_production(symbol_of_[id].id, std::move(literal), rule.range);
  }

  void add_token(RuleId id, const TokenSpelling& spelling) {
    const Rule& rule = written_.rules[id];
    const bool declared = level_.basis == TokenLevel::Basis::Section && !rule.helper;
    if (!declared && !spelling.few_strings.empty()) return add_choice_of_literals(id, spelling.few_strings);
    const TokenId token = builder_.define_token(rule.name, rule.range);
    symbol_of_[id] = Expr::token(token, rule.range);
    if (!declared && spelling.may_be_empty) symbol_of_[id] = Expr::repeat(symbol_of_[id], 0, 1, rule.range);
    if (!declared && (spelling.overlaps != kNone || spelling.overlap_is_unknown)) {
      note(rule,
           spelling.overlaps == kNone
               ? fmt::format("the spelling of `{}`, which is too large to compare with the others,", rule.name)
               : fmt::format("text that is both `{}` and `{}`", written_.rules[spelling.overlaps].name, rule.name),
           "they are taken as different tokens, so nothing is proved")
          .weakens_proofs = true;
    }

    const bool swallows = spelling.may_start_with_blank && !level_.parser_drives_lexer;
    if (rule.productions.size() == 1 && written_.productions[rule.productions.front()].body.kind == ExprKind::Not) {
      builder_.grammar().tokens[token].end_of_input = true;
    } else if (has_prose_[id] || swallows) {
      note(rule, has_prose_[id] ? "a token that is partly left to prose" : "a token that can start with a blank",
           "verdicts hold, but examples and `parse` write it as its name");
    } else {
      tokens_.declare({rule.name, rule.range}, Expr::rule(id, rule.range));
    }
  }

  Unsupported& note(const Rule& rule, std::string what, std::string effect) {
    return builder_.grammar().unsupported.emplace_back(
        Unsupported{.range = rule.range, .what = std::move(what), .effect = std::move(effect)});
  }

  void add_production(const Production& production) {
    const ProductionId id = builder_.add_production(symbol_of_[production.rule].id, {}, production.range);
    builder_.grammar().productions[id].conditional = production.conditional;
    builder_.grammar().productions[id].takes_longest = production.takes_longest;
    Expr body = production.body;
    lift(body, id);
    builder_.grammar().productions[id].body = std::move(body);
  }

  void lift(Expr& expr, ProductionId production) {
    Grammar& grammar = builder_.grammar();
    while (expr.kind == ExprKind::Difference || expr.kind == ExprKind::And || expr.kind == ExprKind::Not) {
      over_approximate(expr, production, grammar);
    }
    const SourceRange range = expr.range;
    if (expr.literal) {
      expr = tokens_.literal({literal_text(expr), range});
    } else if (expr.kind == ExprKind::Opaque) {
      expr = token_for_prose(expr, grammar.productions[production].rule, grammar, prose_, builder_.sources());
    } else if (expr.kind == ExprKind::Token) {
      expr.id = builder_.define_token(written_.tokens[expr.id].name, range);
    } else if (expr.kind == ExprKind::Rule) {
      expr = symbol_of_[expr.id];
      for_each_expr(expr, [&](Expr& part) { part.range = range; });
    } else {
      for (Expr& child : expr.children) lift(child, production);
    }
  }

  /// Fragments are numbered as the rules were.
  void finish_lexer(const automata::Graph& uses, std::vector<RuleId> roots) {
    LexicalRules& lexical = tokens_.rules();
    lexical.skips_white_space = !level_.parser_drives_lexer;
    lexical.contextual = level_.parser_drives_lexer;
    if (level_.capital_keywords_ignore_case) add_keywords_in_any_case(lexical.rules);
    for (const RuleId rule : level_.skipped) {
      if (!has_prose_[rule]) tokens_.skip(Expr::rule(rule, written_.rules[rule].range));
      roots.push_back(rule);
    }
    const std::vector<bool> needed = automata::reachable_from(uses, roots);
    Inliner inliner(written_);
    for (RuleId rule = 0; rule < needed.size(); ++rule) {
      std::vector<Expr> bodies;
      for (const ProductionId id : written_.rules[rule].productions) {
        if (needed[rule] && !has_prose_[rule])
          write_out_differences(bodies.emplace_back(written_.productions[id].body), inliner);
      }
      lexical.fragments.push_back(Expr::choice(std::move(bodies), written_.rules[rule].range));
    }
    tokens_.finish();
  }

  static void write_out_differences(Expr& pattern, Inliner& inliner) {
    while (pattern.kind == ExprKind::Difference) {
      std::optional<Expr> strings = inliner.strings_of(pattern);
      Expr replacement = strings ? std::move(*strings) : std::move(pattern.children.front());
      pattern = std::move(replacement);
      if (strings) return;
    }
    for (Expr& child : pattern.children) write_out_differences(child, inliner);
  }

  static void add_keywords_in_any_case(std::vector<LexicalRule>& literals) {
    for (std::size_t index = 0, count = literals.size(); index < count; ++index) {
      const std::string text = literal_text(literals[index].pattern);
      const auto has_any_of = [&](char first, char last) {
        return std::ranges::any_of(text, [&](char letter) { return letter >= first && letter <= last; });
      };
      if (!has_any_of('A', 'Z') || has_any_of('a', 'z')) continue;
      LexicalRule any_case = literals[index];
      for (Expr& letter : any_case.pattern.children) letter.chars = letter.chars.with_ascii_case_folded();
      literals.push_back(std::move(any_case));
    }
  }

  const Grammar& written_;
  const TokenLevel& level_;
  GrammarBuilder builder_;
  TokenTable tokens_{builder_};
  std::vector<Expr> symbol_of_;  ///< what a use of each written rule becomes
  std::vector<bool> has_prose_;
  std::map<std::string, TokenId> prose_;
};

}  // namespace

ReadResult over_tokens(ReadResult written, TokenLevel level, const Sources& sources) {
  std::vector<bool> is_syntax = syntax_rules(written.grammar, level);
  if (std::ranges::count(is_syntax, true) == 0) return over_characters(std::move(written), sources);
  written.written_productions = written.grammar.productions.size();
  ClassRuns(written.grammar, level, sources).name_all(is_syntax);
  is_syntax.resize(written.grammar.rules.size());

  Grammar lifted = Lifting(written.grammar, level, sources).lift(is_syntax);
  lifted.comments = std::move(written.grammar.comments);
  lifted.conventions = written.grammar.conventions;
  if (level.basis == TokenLevel::Basis::Guess) {
    lifted.unsupported.push_back(
        {.range = lifted.rules.front().range,
         .what = "white space, which this file leaves unsaid,",
         .effect = "verdicts are about tokens: each literal, name and number is one, and keywords are reserved"});
  }
  written.grammar = std::move(lifted);
  return written;
}

}  // namespace ambilint
