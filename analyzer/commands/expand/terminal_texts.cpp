#include "analyzer/commands/expand/terminal_texts.h"

#include <fmt/core.h>

#include <map>

#include "analyzer/commands/expand/pattern_text.h"
#include "analyzer/lexing/lexing.h"

namespace ambilint::expansion {

std::vector<TerminalText> terminal_texts(const Grammar& grammar, const Network& network) {
  const LexicalRules none;
  const LexicalRules& lexical = grammar.lexical ? *grammar.lexical : none;
  std::map<TokenId, std::vector<Expr>> patterns;
  std::vector<std::size_t> ranks(grammar.tokens.size(), SIZE_MAX);
  for (std::size_t at = 0; at < lexical.rules.size(); ++at) {
    const LexicalRule& rule = lexical.rules[at];
    if (rule.token == kNone) continue;
    patterns[rule.token].push_back(rule.pattern);
    ranks[rule.token] = std::min(ranks[rule.token], at);
  }
  std::map<TokenId, std::string> spellings;
  for (const LexicalRule& rule : lexing::rules_for_names(grammar, lexical))
    spellings.try_emplace(rule.token, rule.name);

  std::multimap<std::size_t, TerminalText> ranked;
  for (Symbol terminal = kEndOfInput + 1; terminal < network.terminals.size(); ++terminal) {
    const TokenId token = network.terminals[terminal].token;
    TerminalText text{terminal, token == kNone ? "characters" : grammar.tokens[token].name};
    const bool is_named =
        token != kNone && !text.name.starts_with('"') && !text.name.starts_with('\'') && !text.name.starts_with('`');
    if (token == kNone) {
      text.pattern = Expr::one_of(network.terminals[terminal].chars, {});
    } else if (patterns.contains(token)) {
      text.pattern = Expr::choice(std::move(patterns[token]), {});
    } else if (!is_named && spellings.contains(token)) {
      text.pattern = Expr::text(spellings[token], {});
    }
    if (!is_named && text.pattern) text.literal = literal_of(*text.pattern);
    ranked.emplace(token == kNone ? 0 : ranks[token], std::move(text));
  }
  std::vector<TerminalText> texts;
  texts.reserve(ranked.size());
  for (auto& [rank, text] : ranked) texts.push_back(std::move(text));
  return texts;
}

std::string quoted_text(std::string_view text, char quote) {
  std::string quoted(1, quote);
  for (const char byte : text) {
    if (const std::size_t control = std::string_view("\n\r\t").find(byte); control < 3) {
      quoted += {'\\', "nrt"[control]};
    } else if (static_cast<unsigned char>(byte) < ' ' || byte == '\x7F') {
      quoted += fmt::format("\\u{:04X}", static_cast<int>(byte));
    } else if (byte == quote || byte == '\\') {
      // Our EBNF takes `\"` before a blank or a bracket for a backslash that ends its literal.
      quoted += byte == '"' ? std::string("\\u0022") : std::string{'\\', byte};
    } else {
      quoted += byte;
    }
  }
  return quoted + quote;
}

}  // namespace ambilint::expansion
