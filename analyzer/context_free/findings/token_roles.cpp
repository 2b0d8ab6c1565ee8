#include "analyzer/context_free/findings/token_roles.h"

#include <cctype>

namespace ambilint {
namespace {

/// For a grammar whose lexer is elsewhere.
bool is_called_a_name(std::string name) {
  for (char& letter : name) letter = static_cast<char>(std::tolower(letter & 0xFF));
  return name.find("ident") != std::string::npos || name == "id" || name == "name" || name.ends_with("_id");
}

std::vector<Symbol> name_terminals(Workbench& workbench) {
  const Language& language = workbench.language();
  std::set<TokenId> tokens;
  for (const std::string_view word : {"qzx", "QZX", "Qzx"}) {
    try {
      const Tokenized read = language.grammar.lexical ? workbench.lexer().tokenize(word) : Tokenized();
      if (read.error_offset || read.lexemes.size() != 1) continue;
      tokens.insert(read.lexemes[0].tokens.begin(), read.lexemes[0].tokens.end());
    } catch (const JobError&) {
      break;  // the patterns outgrew their budget, so go by what the tokens are called
    }
  }
  std::vector<Symbol> names;
  for (Symbol terminal = 0; terminal < language.network.terminals.size(); ++terminal) {
    const TokenId token = language.network.terminals[terminal].token;
    if (token == kNone) continue;
    if (tokens.empty() ? is_called_a_name(language.grammar.tokens[token].name) : tokens.contains(token)) {
      names.push_back(terminal);
    }
  }
  return names;
}

}  // namespace

std::vector<Role> roles_in(const Derivation& tree, std::uint32_t top) {
  const std::vector<std::uint32_t> parents = tree.parents();
  std::vector<Role> roles;
  for (std::uint32_t leaf = top; leaf < tree[top].after; ++leaf) {
    if (!tree[leaf].is_leaf()) continue;
    Role& role = roles.emplace_back(Role{tree[leaf].symbol});
    std::uint32_t node = parents[leaf];
    for (; node != top && tree[node].same_span(tree[leaf]); node = parents[node])
      role.wrappers.push_back(tree[node].rule);
    role.holder = tree[node].production;
    role.holder_begin = tree[node].begin;
  }
  return roles;
}

Vocabulary::Vocabulary(Workbench& workbench) : workbench_(workbench), names_(name_terminals(workbench)) {
  const Language& language = workbench.language();
  const Network& network = language.network;
  const std::size_t rules = language.grammar.rules.size();
  const auto rule_of = [&](Symbol symbol) { return language.grammar.origin_of_rule(network.nonterminal(symbol).rule); };
  automata::BitMatrix lone_terminals(rules, network.terminals.size());
  includes_.resize(rules);
  for (const Body& body : network.bodies) {
    for (const Edge& edge : network.edges(body.start)) {
      if (!language.lookahead.can_end(edge.target)) continue;
      if (network.is_terminal(edge.symbol)) {
        lone_terminals.set(rule_of(body.nonterminal), edge.symbol);
      } else {
        includes_[rule_of(body.nonterminal)].push_back(rule_of(edge.symbol));
      }
    }
  }
  lone_terminals.close_under(includes_);

  const automata::Graph uses = rule_uses(language.grammar);
  const std::vector<std::uint32_t> component = automata::strong_components(uses);
  std::vector<RuleId> name_rules;
  for (RuleId rule = 0; rule < rules; ++rule) {
    breadths_.push_back(automata::members(lone_terminals[rule]).size());
    const bool recursive =
        std::ranges::any_of(uses[rule], [&](RuleId used) { return component[used] == component[rule]; });
    name_rules_.push_back(!recursive &&
                          std::ranges::any_of(names_, [&](Symbol name) { return lone_terminals.test(rule, name); }));
    if (name_rules_.back()) name_rules.push_back(rule);
  }
  lists_ = automata::reachable_from(includes_, name_rules);
  for (RuleId rule = 0; rule < rules; ++rule) lists_[rule] = lists_[rule] && breadths_[rule] > 1;
}

Vocabulary::Spelling Vocabulary::spelling_of(Symbol terminal) const {
  const auto [known, added] = spellings_.try_emplace(terminal, Spelling::Word);
  // A token of another lexer mode has no text on its own.
  const std::optional<WrittenText> written = added ? workbench_.write({terminal}) : std::nullopt;
  if (!written || written->lexemes.front().empty()) return known->second;
  const std::string& text = written->lexemes.front();
  if (text.find_first_not_of(" \t\r\n") == std::string::npos) return known->second = Spelling::Blank;
  if (std::isalpha(text.front() & 0xFF) == 0 && text.front() != '_') known->second = Spelling::Other;
  return known->second;
}

RuleId Vocabulary::list_of(const Role& role) const {
  if (is_name(role.terminal) || std::ranges::none_of(role.wrappers, [&](RuleId rule) { return name_rules_[rule]; }))
    return kNone;
  const auto list = std::ranges::find_if(role.wrappers, [&](RuleId rule) { return breadths_[rule] > 1; });
  return list == role.wrappers.end() || spelling_of(role.terminal) != Spelling::Word ? kNone : *list;
}

std::optional<SoftKeyword> Vocabulary::soft_keyword(const Derivation& first, const Derivation& second) const {
  const std::uint32_t top = first_difference(first, second);
  const std::vector<Role> one = roles_in(first, top);
  const std::vector<Role> other = roles_in(second, top);
  for (std::size_t at = 0; at < std::min(one.size(), other.size()); ++at) {
    const std::array lists{list_of(one[at]), list_of(other[at])};
    if ((lists[0] == kNone) == (lists[1] == kNone)) continue;
    return SoftKeyword{std::min(lists[0], lists[1]), one[at].terminal, lists[0] == kNone ? 1U : 0U};
  }
  return std::nullopt;
}

}  // namespace ambilint
