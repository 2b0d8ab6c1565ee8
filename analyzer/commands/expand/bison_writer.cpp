// A Bison file without actions or precedence declarations. Preferences become a GLR parser's `%dprec`.
#include <fmt/core.h>

#include <cctype>

#include "analyzer/commands/expand/terminal_texts.h"
#include "analyzer/commands/expand/writers.h"

namespace ambilint::expansion {
namespace {

std::string in_capitals(std::string text) {
  for (char& byte : text) byte = static_cast<char>(std::toupper(static_cast<unsigned char>(byte)));
  return text;
}

class BisonWriter {
 public:
  explicit BisonWriter(const Expansion& expansion) : expansion_(expansion), grammar_(expansion.grammar) {
    for (const std::string_view reserved : {"error", "YYEOF", "YYUNDEF", "YYerror", "YYEMPTY"})
      names_.claim(reserved, "");
  }

  std::string run() {
    const std::vector<bool> used = expansion_.terminals_used();
    std::vector<std::string> symbols(used.size());
    const std::vector<TerminalText> texts = terminal_texts(grammar_, expansion_.network);
    for (const TerminalText& text : texts) {
      if (used[text.terminal]) symbols[text.terminal] = declare(text);
    }
    PlainRules plain = plain_rules(expansion_, std::move(symbols), names_, RightSides::Sequences);
    for (const std::string& alias : aliases_) {
      declarations_ += fmt::format("%token {} {}\n", names_.claim(in_capitals(alias), "TOKEN"), alias);
    }
    if (plain.entries.size() > 1) join_entries(plain);
    std::string rules;
    for (const PlainRule& rule : plain.rules) rules += rule_text(rule);
    return fmt::format("{}{}%start {}\n\n%%\n{}", has_preferences_ ? "%glr-parser\n" : "", declarations_,
                       plain.entries.front(), rules);
  }

 private:
  std::string declare(const TerminalText& text) {
    const Terminal& terminal = expansion_.network.terminals[text.terminal];
    if (terminal.token != kNone && grammar_.tokens[terminal.token].end_of_input) return "YYEOF";
    if (terminal.in_no_input) return "error";
    if (text.literal && text.literal->find('\0') == std::string::npos) {
      // Bison tells 'a' from "a", so its own spellings stay.
      std::string quoted = grammar_.conventions.generator.name == "Bison"
                               ? text.name
                               : quoted_text(*text.literal, text.literal->size() == 1 ? '\'' : '"');
      if (quoted.starts_with('"')) aliases_.push_back(quoted);
      return quoted;
    }
    std::string name = names_.claim(text.name, "TOKEN");
    declarations_ +=
        fmt::format("%token {}{}\n", name, terminal.token == kNone ? "  // " + terminal.chars.describe() : "");
    return name;
  }

  void join_entries(PlainRules& plain) {
    PlainRule start{names_.claim("start", "")};
    declarations_ += "// The scanner sends one of these first, to choose an entry point.\n";
    for (const std::string& entry : plain.entries) {
      const std::string token = names_.claim("START_" + in_capitals(entry), "");
      declarations_ += fmt::format("%token {}\n", token);
      start.alternatives.push_back({token + ' ' + entry});
    }
    plain.entries = {start.name};
    plain.rules.insert(plain.rules.begin(), std::move(start));
  }

  std::string rule_text(const PlainRule& rule) {
    const bool ranked = std::ranges::any_of(rule.alternatives, &PlainRule::Alternative::preference);
    has_preferences_ = has_preferences_ || ranked;
    std::string text = fmt::format("\n{}\n", rule.name);
    for (const PlainRule::Alternative& alternative : rule.alternatives) {
      text += fmt::format("  {} {}{}{}\n", &alternative == &rule.alternatives.front() ? ':' : '|',
                          alternative.text.empty() ? "%empty" : alternative.text,
                          ranked ? fmt::format(" %dprec {}", alternative.preference > 0    ? 3
                                                             : alternative.preference == 0 ? 2
                                                                                           : 1)
                                 : "",
                          alternative.label.empty() ? "" : "  // " + alternative.label);
    }
    return text + "  ;\n";
  }

  const Expansion& expansion_;
  const Grammar& grammar_;
  Names names_{Names::Letters::Ascii};
  std::vector<std::string> aliases_;
  std::string declarations_;
  bool has_preferences_ = false;
};

}  // namespace

std::string write_bison(const Expansion& expansion) { return BisonWriter(expansion).run(); }

}  // namespace ambilint::expansion
