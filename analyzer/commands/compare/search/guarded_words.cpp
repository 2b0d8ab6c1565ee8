#include "analyzer/commands/compare/search/guarded_words.h"

#include "automata/utf8.h"

namespace ambilint::comparison {
namespace {

constexpr std::size_t kMostWordsOfAGuard = 600;
constexpr std::size_t kMostGuardedWords = 200;
constexpr std::uint32_t kMostGuardDepth = 24;
constexpr std::uint32_t kMostGuardVisits = 20'000;

/// One text for each alternative that a predicate can begin with.
class GuardSpeller {
 public:
  explicit GuardSpeller(const Grammar& grammar) : grammar_(grammar) {}

  std::vector<std::string> texts_of(const Expr& expr, std::uint32_t depth = 0) {
    if (depth == kMostGuardDepth || ++visits_ > kMostGuardVisits) return {};
    std::vector<std::string> texts;
    const auto add = [&](const Expr& part) {
      if (texts.size() < kMostWordsOfAGuard) std::ranges::move(texts_of(part, depth + 1), std::back_inserter(texts));
    };
    if (expr.kind == ExprKind::Rule) {
      for (const ProductionId id : grammar_.rules[expr.id].productions) add(grammar_.productions[id].body);
    } else if (expr.kind == ExprKind::Choice || (expr.kind == ExprKind::Repeat && expr.min > 0)) {
      for (const Expr& child : expr.children) add(child);
    } else if (expr.kind == ExprKind::Chars) {
      if (expr.chars.example()) texts.push_back(automata::to_utf8(std::u32string(1, *expr.chars.example())));
    } else {
      texts = expr.kind == ExprKind::Sequence ? texts_of_sequence(expr, depth) : std::vector<std::string>(1);
    }
    return texts;
  }

 private:
  std::vector<std::string> texts_of_sequence(const Expr& sequence, std::uint32_t depth) {
    std::vector<std::string> texts(1);
    for (const Expr& child : sequence.children) {
      std::vector<std::string> ends = texts_of(child, depth + 1);
      if (ends.empty()) return {};
      if (texts.size() > 1) ends.resize(1);
      std::vector<std::string> longer;
      for (const std::string& text : texts) {
        for (const std::string& end : ends) longer.push_back(text + end);
      }
      texts = std::move(longer);
    }
    return texts;
  }

  const Grammar& grammar_;
  std::uint32_t visits_ = 0;
};

/// By the common name of a rule: what its predicates look for.
std::map<std::string, std::set<std::string>> words_by_rule(const Direction& direction) {
  const Grammar& grammar = direction.own.grammar();
  std::map<std::string, std::set<std::string>> words;
  for (const Production& production : grammar.productions) {
    if (production.origin != kNone) continue;
    for_each_expr(production.body, [&](const Expr& expr) {
      if (expr.kind != ExprKind::Not && expr.kind != ExprKind::And) return;
      for (std::string& text : GuardSpeller(grammar).texts_of(expr.children.front()))
        words[direction.names.of_rule(direction.side, production.rule)].insert(std::move(text));
    });
  }
  return words;
}

}  // namespace

std::vector<GuardedWord> guarded_words(const Pairing& pairing, int side) {
  std::vector<GuardedWord> found;
  if (!pairing.old.is_peg() && !pairing.now.is_peg()) return found;
  auto own = words_by_rule(pairing.from[side]);
  auto other = words_by_rule(pairing.from[1 - side]);
  const Grammar& grammar = pairing.from[side].own.grammar();
  for (RuleId rule = 0; rule < grammar.rules.size() && found.size() < kMostGuardedWords; ++rule) {
    if (grammar.rules[rule].origin != kNone) continue;
    const std::string& name = pairing.names.of_rule(side, rule);
    std::vector<std::string> changed;
    std::ranges::set_symmetric_difference(own[name], other[name], std::back_inserter(changed));
    for (const std::string& text : changed) {
      if (text.empty() || grammar.rules[rule].productions.empty()) continue;
      found.push_back({grammar.rules[rule].productions.front(), text});
    }
  }
  return found;
}

}  // namespace ambilint::comparison
