#include "analyzer/commands/compare/token_pairs.h"

#include <cctype>

#include "automata/utf8.h"

namespace ambilint::comparison {
namespace {

struct Described {
  std::vector<std::string> names;
  std::vector<std::string> texts;     ///< if it is a literal
  std::vector<std::string> patterns;  ///< as a number
  bool used = false;

  [[nodiscard]] bool is_opaque() const { return texts.empty() && patterns.empty(); }
};

void add_spelling(Described& token, const std::string& spelling) {
  const bool quoted = spelling.size() > 2 && (spelling[0] == '"' || spelling[0] == '\'');
  token.names.push_back(spelling);
  if (quoted && token.patterns.empty()) token.texts.push_back(lexing::unquoted(spelling));
  std::erase(token.texts, "");
  if (quoted && token.is_opaque()) token.texts.push_back(spelling.substr(1, spelling.size() - 2));
}

std::vector<Described> describe_tokens(const Side& side, lexing::PatternIds& numbering) {
  const Grammar& grammar = side.grammar();
  std::vector<Described> tokens(grammar.tokens.size());
  const std::vector<std::uint32_t> ids = numbering.of_rules(grammar, side.context().sources);
  for (std::size_t at = 0; at < ids.size(); ++at) {
    const LexicalRule& rule = grammar.lexical->rules[at];
    if (rule.token == kNone) continue;
    tokens[rule.token].patterns.push_back(std::to_string(ids[at]));
    if (std::string text = lexing::keyword_of(rule.pattern); !text.empty())
      tokens[rule.token].texts.push_back(std::move(text));
  }
  for (TokenId id = 0; id < tokens.size(); ++id) {
    add_spelling(tokens[id], grammar.tokens[id].end_of_input ? "the end" : grammar.tokens[id].name);
  }
  for (const auto& [text, token] : grammar.lexical ? grammar.lexical->aliases : std::vector<TokenAlias>())
    add_spelling(tokens[token], text);
  const Network& network = side.language().network;
  for (const Edge& edge : network.all_edges) {
    const TokenId token = network.is_terminal(edge.symbol) ? network.terminals[edge.symbol].token : kNone;
    if (token != kNone) tokens[token].used = !grammar.tokens[token].end_of_input && !grammar.tokens[token].in_no_input;
  }
  return tokens;
}

std::vector<std::string> names_and_texts(const Described& token) {
  std::vector<std::string> keys = token.texts;
  keys.insert(keys.end(), token.names.begin(), token.names.end());
  return keys;
}

std::vector<std::string> in_lower_case(std::vector<std::string> keys) {
  for (std::string& key : keys) {
    for (char& letter : key) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return keys;
}

}  // namespace

TokenPairs::TokenPairs(const Side& old, const Side& now) {
  lexing::PatternIds numbering;
  const std::array tokens{describe_tokens(old, numbering), describe_tokens(now, numbering)};
  for (const int side : {0, 1}) partner[side].assign(tokens[side].size(), kNone);
  const auto pair_by = [&](const auto& keys_of, const auto& may_pair) {
    std::map<std::string, TokenId> free;
    for (TokenId id = 0; id < tokens[1].size(); ++id) {
      if (partner[1][id] != kNone) continue;
      for (const std::string& key : keys_of(tokens[1][id])) free.emplace(key, id);
    }
    for (TokenId id = 0; id < tokens[0].size(); ++id) {
      for (const std::string& key : keys_of(tokens[0][id])) {
        const auto found = free.find(key);
        if (partner[0][id] != kNone || found == free.end() || partner[1][found->second] != kNone) continue;
        if (may_pair(tokens[0][id], tokens[1][found->second])) partner[1][partner[0][id] = found->second] = id;
      }
    }
  };
  const auto always = [](const Described&, const Described&) { return true; };
  const auto one_is_opaque = [](const Described& a, const Described& b) { return a.is_opaque() != b.is_opaque(); };
  const auto names = [](const Described& token) { return token.names; };
  pair_by(names, [](const Described& a, const Described& b) { return a.patterns == b.patterns; });
  pair_by([](const Described& token) { return token.patterns; }, always);
  pair_by([](const Described& token) { return token.texts; }, always);
  pair_by(names, always);
  pair_by(names_and_texts, one_is_opaque);
  // One notation writes "while" where another has WHILE.
  if (old.grammar().conventions.generator.name != now.grammar().conventions.generator.name)
    pair_by([](const Described& token) { return in_lower_case(names_and_texts(token)); }, one_is_opaque);

  const auto has_no_lexer = [](const std::vector<Described>& all) {
    return std::ranges::all_of(all, [](const Described& token) { return token.patterns.empty(); });
  };
  by_token = has_no_lexer(tokens[0]) || has_no_lexer(tokens[1]);
  for (TokenId id = 0; id < tokens[0].size(); ++id) {
    if (partner[0][id] == kNone || !tokens[0][id].used) continue;
    const Described& before = tokens[0][id];
    const Described& after = tokens[1][partner[0][id]];
    const bool is_spelled_twice = !before.patterns.empty() && !after.patterns.empty();
    by_token |= after.used && before.patterns.empty() != after.patterns.empty();
    if (is_spelled_twice && before.patterns != after.patterns && (before.texts.empty() || before.texts != after.texts))
      respelled = old.grammar().tokens[id].name;
  }
  by_token &= !old.grammar().over_characters && !now.grammar().over_characters;
  if (!by_token) respelled.clear();

  for (const int side : {0, 1}) {
    bool other_has_stray = false;
    bool other_has_opaque_stray = false;
    for (TokenId id = 0; id < tokens[1 - side].size(); ++id) {
      if (partner[1 - side][id] != kNone || !tokens[1 - side][id].used) continue;
      other_has_stray = true;
      other_has_opaque_stray |= tokens[1 - side][id].is_opaque();
    }
    for (TokenId id = 0; id < tokens[side].size(); ++id) {
      const Described& token = tokens[side][id];
      const bool may_be_another = token.is_opaque() ? other_has_stray : by_token && other_has_opaque_stray;
      doubtful[side].push_back(partner[side][id] == kNone && token.used && may_be_another);
    }
  }
}

}  // namespace ambilint::comparison
