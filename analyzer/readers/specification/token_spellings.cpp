#include "analyzer/readers/specification/token_spellings.h"

#include <algorithm>

#include "analyzer/readers/common/budgets.h"
#include "analyzer/readers/specification/inliner.h"
#include "automata/utf8.h"

namespace ambilint {
namespace {

using automata::Dfa;
using automata::StateId;

constexpr std::size_t kMostPrefixes = 1'000;

/// Empty unless they are few, and none is a lone letter or digit, which would be taken out of longer words.
std::vector<std::string> few_strings(const Dfa& dfa, const std::vector<automata::CharSet>& classes) {
  static const automata::CharSet alphanumeric = *automata::CharSet::posix_class("alnum");
  static const automata::CharSet digits = *automata::CharSet::posix_class("digit");
  std::vector<std::string> strings;
  std::vector<std::pair<StateId, std::string>> prefixes{{0, ""}};
  for (std::size_t next = 0; next < prefixes.size(); ++next) {
    const auto [state, prefix] = prefixes[next];
    if (dfa.accepting(state)) strings.push_back(prefix);
    for (const automata::Edge& edge : dfa.states[state].edges) {
      for (const auto& [first, last] : classes[edge.symbol].ranges()) {
        if (prefixes.size() + (last - first) >= kMostPrefixes) return {};
        for (char32_t character = first; character <= last; ++character) {
          const bool is_lone_letter = dfa.accepting(edge.target) && alphanumeric.contains(character);
          if (prefix.empty() && (is_lone_letter || digits.contains(character))) return {};
          prefixes.emplace_back(edge.target, prefix + automata::to_utf8({&character, 1}));
        }
      }
    }
  }
  return strings;
}

/// Whether both accept one string that is not empty; nothing if `budget` runs out.
std::optional<bool> share_a_string(const Dfa& a, const Dfa& b, automata::Budget& budget) {
  std::set<std::pair<StateId, StateId>> seen;
  for (std::vector<std::pair<StateId, StateId>> pending{{0, 0}}; !pending.empty();) {
    const auto [in_a, in_b] = pending.back();
    pending.pop_back();
    if (!budget.spend(1 + a.states[in_a].edges.size())) return std::nullopt;
    for (const automata::Edge& edge : a.states[in_a].edges) {
      const StateId along = b.step(in_b, edge.symbol);
      if (along == kNone) continue;
      if (a.accepting(edge.target) && b.accepting(along)) return true;
      if (seen.emplace(edge.target, along).second) pending.emplace_back(edge.target, along);
    }
  }
  return false;
}

}  // namespace

std::vector<TokenSpelling> token_spellings(const Grammar& written, std::span<const RuleId> rules) {
  Inliner inliner(written);
  std::vector<Expr> patterns;
  for (const RuleId rule : rules)
    patterns.push_back(inliner.strings_of(Expr::rule(rule, {})).value_or(Expr::choice({}, {})));
  automata::Budget budget(kStepsForTokenSpellings);
  const PatternAutomata built = pattern_automata(patterns, budget);

  std::vector<TokenSpelling> spellings(rules.size());
  std::vector<std::size_t> open_ended;
  for (std::size_t index = 0; index < rules.size(); ++index) {
    TokenSpelling& spelling = spellings[index];
    spelling.overlap_is_unknown = !built.dfas[index] || !budget.spend(kMostPrefixes);
    if (spelling.overlap_is_unknown) continue;
    const Dfa& dfa = *built.dfas[index];
    const auto is_blank = [&](const automata::Edge& edge) { return built.classes[edge.symbol].contains(' '); };
    spelling = {dfa.accepting(0), std::ranges::any_of(dfa.states[0].edges, is_blank), few_strings(dfa, built.classes)};
    if (!spelling.few_strings.empty()) continue;
    for (const std::size_t earlier : open_ended) {
      const std::optional<bool> shared = share_a_string(dfa, *built.dfas[earlier], budget);
      spelling.overlap_is_unknown = !shared;
      if (shared == true) spelling.overlaps = rules[earlier];
      if (shared != false) break;
    }
    open_ended.push_back(index);
  }
  return spellings;
}

}  // namespace ambilint
