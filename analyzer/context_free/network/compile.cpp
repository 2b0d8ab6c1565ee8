#include "analyzer/context_free/network/compile.h"

#include <map>
#include <numeric>
#include <set>

#include "analyzer/context_free/network/production_text.h"
#include "analyzer/grammar/grammar.h"

namespace ambilint {
namespace {

template <class Key>
std::vector<std::uint32_t> ids_sorted_by(std::size_t count, const Key& key) {
  std::vector<std::uint32_t> ids(count);
  std::iota(ids.begin(), ids.end(), 0);
  std::ranges::stable_sort(ids, {}, key);
  return ids;
}

bool is_leaf(const Expr& expr) {
  return expr.kind == ExprKind::Token || expr.kind == ExprKind::Rule || expr.kind == ExprKind::Chars;
}

class Compiler {
 public:
  Compiler(const Grammar& grammar, Budget& budget) : grammar_(grammar), budget_(budget) {}

  Compiled run() {
    std::vector<std::string> keys;
    keys.reserve(grammar_.productions.size());
    for (ProductionId id = 0; id < grammar_.productions.size(); ++id) keys.push_back(production_key(grammar_, id));
    const std::vector<ProductionId> order =
        ids_sorted_by(keys.size(), [&](ProductionId id) { return std::string_view(keys[id]); });
    add_terminals();
    add_nonterminals(order);

    std::vector<BodyDraft> drafts;
    drafts.reserve(grammar_.entry_points.size() + order.size());
    for (const RuleId rule : grammar_.entry_points) drafts.push_back(entry_draft(rule));
    for (const ProductionId id : order) {
      const Production& production = grammar_.productions[id];
      std::optional<automata::Dfa> dfa = automaton_of(production.body);
      if (!dfa) return {.too_large = id};
      drafts.push_back({{id, nonterminal_of_[id], kNone, production.conditional}, std::move(*dfa)});
    }
    return {assemble(std::move(terminals_), std::move(nonterminals_), drafts)};
  }

 private:
  void add_terminals() {
    terminals_.emplace_back();
    terminal_of_.resize(grammar_.tokens.size());
    const auto name = [&](TokenId id) { return std::string_view(grammar_.tokens[id].name); };
    for (const TokenId token : ids_sorted_by(grammar_.tokens.size(), name)) {
      terminal_of_[token] = terminals_.size();
      terminals_.push_back({.token = token, .in_no_input = grammar_.tokens[token].in_no_input});
    }
    for (const Production& production : grammar_.productions) {
      for_each_expr(production.body, [&](const Expr& expr) {
        if (expr.kind == ExprKind::Chars) terminals_of_chars_.try_emplace(expr.chars);
      });
    }
    if (terminals_of_chars_.empty()) return;
    std::vector<automata::CharSet> sets;
    sets.reserve(terminals_of_chars_.size());
    for (const auto& [set, classes] : terminals_of_chars_) sets.push_back(set);
    const automata::CharPartition partition = automata::partition(sets);
    for (std::size_t at = 0; at < sets.size(); ++at) {
      std::vector<Symbol>& symbols = terminals_of_chars_[sets[at]];
      for (const std::uint32_t part : partition.classes_of[at]) symbols.push_back(terminals_.size() + part);
    }
    for (const automata::CharSet& chars : partition.classes) terminals_.push_back({.chars = chars});
  }

  /// For each production, the distinct marks that bar it.
  [[nodiscard]] std::vector<std::vector<std::uint32_t>> marks_barring() const {
    std::set<std::vector<ProductionId>> marks;
    for (const Production& production : grammar_.productions) {
      for_each_expr(production.body, [&](const Expr& expr) {
        if (!expr.barred.empty()) marks.insert(expr.barred);
      });
    }
    std::vector<std::vector<std::uint32_t>> barring(grammar_.productions.size());
    std::uint32_t number = 0;
    for (const std::vector<ProductionId>& mark : marks) {
      for (const ProductionId barred : mark) barring[barred].push_back(number);
      ++number;
    }
    return barring;
  }

  void add_nonterminals(const std::vector<ProductionId>& order) {
    const std::vector<std::vector<std::uint32_t>> barring = marks_barring();
    std::map<std::tuple<RuleId, int, bool, std::vector<std::uint32_t>>, Symbol> classes;
    nonterminal_of_.resize(grammar_.productions.size());
    nonterminals_of_rule_.resize(grammar_.rules.size());
    for (const ProductionId id : order) {
      const Production& production = grammar_.productions[id];
      const auto [found, added] =
          classes.try_emplace({production.rule, production.preference, production.grouping, barring[id]},
                              terminals_.size() + nonterminals_.size());
      nonterminal_of_[id] = found->second;
      if (!added) continue;
      nonterminals_.push_back({production.rule, production.preference, production.grouping});
      nonterminals_of_rule_[production.rule].push_back(found->second);
    }
  }

  std::vector<Symbol> symbols_of(const Expr& leaf) {
    if (leaf.kind == ExprKind::Token) return {terminal_of_[leaf.id]};
    if (leaf.kind == ExprKind::Chars) return terminals_of_chars_[leaf.chars];
    std::vector<Symbol> barred;
    barred.reserve(leaf.barred.size());
    for (const ProductionId production : leaf.barred) barred.push_back(nonterminal_of_[production]);
    std::ranges::sort(barred);
    std::vector<Symbol> allowed;
    std::ranges::set_difference(nonterminals_of_rule_[leaf.id], barred, std::back_inserter(allowed));
    return allowed;
  }

  /// Plain sequences, which are all that Yacc has, need no subset construction.
  automata::Dfa chain_of(std::span<const Expr> leaves) {
    automata::Dfa dfa;
    dfa.states.resize(leaves.size() + 1);
    for (StateId at = 0; at < leaves.size(); ++at) {
      for (const Symbol symbol : symbols_of(leaves[at])) dfa.states[at].edges.push_back({symbol, at + 1});
      if (!budget_.spend(dfa.states[at].edges.size())) break;
    }
    dfa.states.back().accepts = 0;
    return dfa;
  }

  std::optional<automata::Dfa> automaton_of(const Expr& body) {
    std::optional<automata::Dfa> dfa;
    if (is_leaf(body)) {
      dfa = chain_of({&body, 1});
    } else if (body.kind == ExprKind::Sequence && std::ranges::all_of(body.children, is_leaf)) {
      dfa = chain_of(body.children);
    } else {
      dfa = minimal_dfa(body, [&](const Expr& leaf) { return symbols_of(leaf); }, budget_);
    }
    return budget_.exhausted() ? std::nullopt : std::move(dfa);
  }

  BodyDraft entry_draft(RuleId rule) {
    BodyDraft draft{{.nonterminal = static_cast<Symbol>(terminals_.size() + nonterminals_.size())}};
    nonterminals_.push_back({.rule = rule});
    draft.dfa.states = {{}, {.edges = {{kEndOfInput, 2}}}, {.accepts = 0}};
    for (const Symbol root : nonterminals_of_rule_[rule]) draft.dfa.states[0].edges.push_back({root, 1});
    return draft;
  }

  const Grammar& grammar_;
  Budget& budget_;
  std::vector<Terminal> terminals_;
  std::vector<Nonterminal> nonterminals_;
  std::vector<Symbol> terminal_of_;
  std::map<automata::CharSet, std::vector<Symbol>> terminals_of_chars_;
  std::vector<Symbol> nonterminal_of_;
  std::vector<std::vector<Symbol>> nonterminals_of_rule_;
};

}  // namespace

Compiled compile(const Grammar& grammar, Budget& budget) { return Compiler(grammar, budget).run(); }

}  // namespace ambilint
