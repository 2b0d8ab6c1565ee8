// Our own EBNF, with the tokens' patterns, so that `parse` reads the same texts by it.
#include <fmt/format.h>

#include <set>

#include "analyzer/commands/expand/pattern_text.h"
#include "analyzer/commands/expand/terminal_texts.h"
#include "analyzer/commands/expand/writers.h"
#include "automata/utf8.h"

namespace ambilint::expansion {
namespace {

class EbnfWriter {
 public:
  EbnfWriter(const Expansion& expansion, const Sources& sources)
      : expansion_(expansion),
        grammar_(expansion.grammar),
        sources_(sources),
        lexical_(grammar_.lexical ? *grammar_.lexical : no_lexical_rules_),
        has_modes_(std::ranges::any_of(lexical_.rules,
                                       [](const LexicalRule& rule) { return rule.mode != 0 || rule.continued; })) {}

  std::string run() {
    if (has_modes_) notes_ += "// The lexer has modes, so its patterns are left out: a token is written as its name.\n";
    if (grammar_.over_characters) notes_ += "// Each character is a token.\n";
    std::vector<std::string> symbols = declare_tokens();
    for (const LexicalRule& rule : lexical_.rules) {
      if (rule.token != kNone || has_modes_) continue;
      if (const auto pattern = pattern_of(rule.pattern, "skipped text"))
        declarations_ += fmt::format("%skip {}\n", *pattern);
    }
    // A token that is written as its name needs blanks round it.
    if (grammar_.over_characters || (!lexical_.skips_white_space && spells_all_)) declarations_ += "%tight\n";
    const PlainRules plain = plain_rules(expansion_, std::move(symbols), names_, RightSides::Regular);
    if (plain.entries.size() > 1)
      notes_ += fmt::format("// For every entry point, use `--start {}`.\n", fmt::join(plain.entries, ","));
    std::string rules;
    for (const PlainRule& rule : plain.rules) rules += rule_text(rule);
    return fmt::format("{}%start {}\n{}{}", notes_, plain.entries.front(), declarations_, rules);
  }

 private:
  std::optional<std::string> pattern_of(const Expr& pattern, std::string_view owner) {
    if (grammar_.conventions.marks == Conventions::Marks::Inline && sources_.text(pattern.range).starts_with('/')) {
      return std::string(sources_.text(pattern.range));
    }
    if (const std::optional<std::string> text = pattern_text(pattern, lexical_)) return '/' + *text + '/';
    notes_ += fmt::format("// The pattern of {} is left out, since no short regular expression says it.\n", owner);
    spells_all_ = false;
    return std::nullopt;
  }

  /// A token that no rule uses is declared too if it has a pattern, since it keeps other tokens from matching.
  std::vector<std::string> declare_tokens() {
    const std::vector<bool> used = expansion_.terminals_used();
    std::vector<std::string> symbols(used.size());
    std::set<std::string> literals;
    for (const TerminalText& text : terminal_texts(grammar_, expansion_.network)) {
      const TokenId token = expansion_.network.terminals[text.terminal].token;
      std::string& symbol = symbols[text.terminal];
      if (used[text.terminal] && text.literal && literals.insert(*text.literal).second) {
        symbol = *text.literal == "\"" ? "'\"'" : quoted_text(*text.literal, '"');
        continue;
      }
      if (!used[text.terminal] && (!text.pattern || has_modes_ || token == kNone || grammar_.tokens[token].in_no_input))
        continue;
      symbol = names_.claim(text.name, "Token");
      const auto pattern = text.pattern && !has_modes_ ? pattern_of(*text.pattern, '`' + symbol + '`') : std::nullopt;
      spells_all_ &= pattern.has_value();
      declarations_ += fmt::format("%token {}{}\n", symbol, pattern ? " = " + *pattern : "");
      if (token != kNone && grammar_.tokens[token].end_of_input) {
        notes_ += fmt::format("// `{}` was the end of the input, and is now an ordinary token.\n", symbol);
      }
    }
    return symbols;
  }

  std::string rule_text(const PlainRule& rule) {
    const std::string indent(automata::from_utf8(rule.name).size() + 3, ' ');
    std::string text = fmt::format("\n{} ::=", rule.name);
    for (const PlainRule::Alternative& alternative : rule.alternatives) {
      if (&alternative != &rule.alternatives.front()) text += indent + '|';
      if (!alternative.label.empty() || alternative.preference != 0) {
        const std::string label = labels_.claim(alternative.label, rule.name);
        text += fmt::format(" {}:", label);
        if (alternative.preference != 0)
          declarations_ += fmt::format("%{} {}\n", alternative.preference > 0 ? "prefer" : "avoid", label);
      }
      text += fmt::format(" {}\n", alternative.text.empty() ? "()" : alternative.text);
    }
    return text;
  }

  const Expansion& expansion_;
  const Grammar& grammar_;
  const Sources& sources_;
  LexicalRules no_lexical_rules_;
  const LexicalRules& lexical_;
  bool has_modes_;
  bool spells_all_ = !has_modes_;
  Names names_{Names::Letters::Any};
  Names labels_{Names::Letters::Any};
  std::string notes_;
  std::string declarations_;
};

}  // namespace

std::string write_ebnf(const Expansion& expansion, const Sources& sources) {
  return EbnfWriter(expansion, sources).run();
}

}  // namespace ambilint::expansion
