// A context-free grammar as the algorithms see it: one minimal DFA for each production, over terminals and
// nonterminals.
//
// Marks leave no trace here. A nonterminal is a class of one rule's productions that no mark tells apart, and a marked
// place simply has no edge for the barred classes. Since the DFAs are deterministic, two runs are two trees.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "analyzer/grammar/grammar.h"
#include "automata/dfa.h"

namespace ambilint {

using automata::Budget;
using automata::BudgetShare;
using automata::Edge;
using automata::StateId;
using automata::Symbol;
using BodyId = std::uint32_t;
using Word = std::vector<Symbol>;

inline constexpr Symbol kEndOfInput = 0;

/// A token, or a class of characters that no rule tells apart.
struct Terminal {
  TokenId token = kNone;
  automata::CharSet chars;
  bool in_no_input = false;
};

struct Nonterminal {
  RuleId rule = kNone;
  int preference = 0;
  bool grouping = false;
  std::vector<BodyId> bodies;
};

/// A production's DFA. No edge leads back to `start`.
struct Body {
  ProductionId production = kNone;  ///< none for an entry, which reads its rule and then `kEndOfInput`
  Symbol nonterminal = kNone;
  StateId start = kNone;
  bool conditional = false;
};

/// An edge on a nonterminal, seen from that nonterminal.
struct Call {
  StateId from;
  StateId target;
};

struct Network {
  struct State {
    std::uint32_t first_edge = 0;
    std::uint32_t first_call = 0;  ///< edges on terminals come before this one
    std::uint32_t end_edge = 0;
    BodyId body = kNone;
    bool accepting = false;
  };

  std::vector<Terminal> terminals;
  std::vector<Nonterminal> nonterminals;  ///< their symbols follow the terminals'
  std::vector<Body> bodies;
  std::vector<State> states;
  std::vector<Edge> all_edges;
  std::vector<std::vector<Call>> all_callers;
  std::vector<BodyId> entries;  ///< one for each entry point that has a tree

  [[nodiscard]] std::uint32_t symbol_count() const { return terminals.size() + nonterminals.size(); }
  [[nodiscard]] bool is_terminal(Symbol symbol) const { return symbol < terminals.size(); }
  [[nodiscard]] const Nonterminal& nonterminal(Symbol symbol) const { return nonterminals[symbol - terminals.size()]; }
  [[nodiscard]] const std::vector<Call>& callers(Symbol symbol) const { return all_callers[symbol - terminals.size()]; }
  [[nodiscard]] const Body& body_of(StateId state) const { return bodies[states[state].body]; }
  [[nodiscard]] bool accepting(StateId state) const { return states[state].accepting; }

  [[nodiscard]] std::span<const Edge> edges(StateId state) const {
    return slice(states[state].first_edge, states[state].end_edge);
  }
  [[nodiscard]] std::span<const Edge> terminal_edges(StateId state) const {
    return slice(states[state].first_edge, states[state].first_call);
  }
  [[nodiscard]] std::span<const Edge> call_edges(StateId state) const {
    return slice(states[state].first_call, states[state].end_edge);
  }
  /// `kNone` if there is no such edge.
  [[nodiscard]] StateId step(StateId state, Symbol symbol) const {
    const std::span<const Edge> out = edges(state);
    const auto found = std::ranges::lower_bound(out, symbol, {}, &Edge::symbol);
    return found != out.end() && found->symbol == symbol ? found->target : kNone;
  }

  /// The nonterminals that an entry reads, and their rule.
  [[nodiscard]] std::vector<Symbol> roots_of(BodyId entry) const;
  [[nodiscard]] RuleId rule_of_entry(BodyId entry) const;

  /// The same states, with only the edges whose index in `all_edges` is kept.
  [[nodiscard]] Network restricted_to(const std::vector<bool>& kept) const;

 private:
  [[nodiscard]] std::span<const Edge> slice(std::uint32_t first, std::uint32_t end) const {
    return {all_edges.data() + first, end - first};
  }
};

struct BodyDraft {
  Body body;
  automata::Dfa dfa;
};

/// Joins drafts into a network, leaving out whatever is on no complete derivation from an entry.
[[nodiscard]] Network assemble(std::vector<Terminal> terminals, std::vector<Nonterminal> nonterminals,
                               const std::vector<BodyDraft>& drafts);

}  // namespace ambilint
