#include "analyzer/commands/check/renaming.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <set>

#include "analyzer/grammar/grammar.h"

namespace ambilint {
namespace {

constexpr int kMostRenamingRounds = 200;
constexpr int kMostFragmentDepth = 3;
constexpr std::size_t kMostRulesWeighed = 100;
constexpr double kLikenessOfOneRule = 0.6;

void append_pattern(const LexicalRules& lexical, const Expr& pattern, int depth, std::string& text) {
  for_each_expr(pattern, [&](const Expr& part) {
    if (part.kind == ExprKind::Chars) text += part.chars.describe();
    if (part.kind == ExprKind::Repeat) text += fmt::format("{{{},{}}}", part.min, part.max);
    if (part.kind == ExprKind::Choice) text += '|';
    if (part.kind == ExprKind::Rule && depth < kMostFragmentDepth && text.size() < 1000)
      append_pattern(lexical, lexical.fragments[part.id], depth + 1, text);
  });
}

/// What one grammar calls things.
struct Vocabulary {
  explicit Vocabulary(const Grammar& grammar) {
    for (const Rule& rule : grammar.rules) {
      if (rule.helper || rule.origin != kNone) continue;
      names.insert(rule.name);
      std::vector<Words>& own = bodies[rule.name];
      for (const ProductionId id : rule.productions) own.push_back(words_of(grammar, grammar.productions[id].body));
    }
    for (const Token& token : grammar.tokens) names.insert(token.name);
    for (const RuleId rule : grammar.entry_points) entries.push_back(grammar.rules[rule].name);
    if (grammar.lexical) {
      for (const LexicalRule& rule : grammar.lexical->rules) {
        std::string text;
        append_pattern(*grammar.lexical, rule.pattern, 0, text);
        if (rule.token != kNone) spell(grammar.tokens[rule.token].name, text);
        if (rule.token == kNone || rule.name != grammar.tokens[rule.token].name) spell(rule.name, text);
      }
    }
    if (grammar.grouper) {
      for (const Operator& one : grammar.grouper->operators)
        spell(one.name, fmt::format("{} {} {}", one.has_left, one.text, one.has_right));
    }
  }

  void spell(const std::string& name, const std::string& text) {
    names.insert(name);
    spellings[name] += text;
  }
  /// A token that stands for its text is another token once that text changes.
  [[nodiscard]] bool has_text(const std::string& name) const {
    return spellings.contains(name) || name.starts_with('\'') || name.starts_with('"');
  }

  std::set<std::string> names;
  std::map<std::string, std::vector<Words>> bodies;
  std::map<std::string, std::string> spellings;
  Words entries;
};

/// A stray is a name that only one grammar has. They are paired by the surest sign that is left, and each pair makes
/// more alternatives read alike.
class Renamer {
 public:
  Renamer(const Grammar& old, const Grammar& now) : sides_{Vocabulary(old), Vocabulary(now)} {
    for (const int side : {0, 1}) {
      std::ranges::set_difference(sides_[side].names, sides_[1 - side].names,
                                  std::inserter(strays_[side], strays_[side].end()));
    }
  }

  Renaming run() && {
    pair_by_spelling();
    for (int round = 0; round < kMostRenamingRounds && !strays_[0].empty() && !strays_[1].empty(); ++round) {
      const std::size_t before = renaming_.size();
      pair_by_bodies();
      pair_by_uses(false);
      if (renaming_.size() == before && sides_[0].entries.size() == 1 && sides_[1].entries.size() == 1)
        pair(sides_[0].entries.front(), sides_[1].entries.front());
      if (renaming_.size() == before) pair_by_uses(true);
      if (renaming_.size() == before) pair_by_likeness();
      if (renaming_.size() == before) break;
    }
    return std::move(renaming_);
  }

 private:
  void pair(const std::string& old, const std::string& now) {
    if (!strays_[0].contains(old) || !strays_[1].contains(now)) return;
    if (sides_[0].bodies.contains(old) != sides_[1].bodies.contains(now)) return;
    renaming_[old] = now;
    strays_[0].erase(old);
    strays_[1].erase(now);
  }

  /// In today's names, with each stray blanked.
  [[nodiscard]] Words outline(int side, Words words) const {
    for (std::string& word : words) {
      const auto renamed = side == 0 ? renaming_.find(word) : renaming_.end();
      if (renamed != renaming_.end()) {
        word = renamed->second;
      } else if (strays_[side].contains(word)) {
        word = sides_[side].bodies.contains(word) ? " rule" : " token";
      }
    }
    return words;
  }

  template <class Sign>
  void pair_alone(const std::map<Sign, std::array<Words, 2>>& by_sign) {
    for (const auto& [sign, names] : by_sign) {
      if (names[0].size() == 1 && names[1].size() == 1) pair(names[0].front(), names[1].front());
    }
  }

  void pair_by_spelling() {
    std::map<std::string, std::array<Words, 2>> by_text;
    for (const int side : {0, 1}) {
      for (const auto& [name, text] : sides_[side].spellings) {
        if (strays_[side].contains(name)) by_text[text][side].push_back(name);
      }
    }
    pair_alone(by_text);
  }

  void pair_by_bodies() {
    std::map<std::multiset<Words>, std::array<Words, 2>> by_bodies;
    for (const int side : {0, 1}) {
      for (const auto& [name, bodies] : sides_[side].bodies) {
        if (!strays_[side].contains(name)) continue;
        std::multiset<Words> outlines;
        for (const Words& body : bodies) outlines.insert(outline(side, body));
        by_bodies[outlines][side].push_back(name);
      }
    }
    pair_alone(by_bodies);
  }

  /// Strays at one place in alternatives that read alike. Several such alternatives are taken `in_order`, or not at
  /// all.
  void pair_by_uses(bool in_order) {
    for (const auto& [name, bodies] : sides_[0].bodies) {
      const auto other = sides_[1].bodies.find(outline(0, {name}).front());
      if (other == sides_[1].bodies.end()) continue;
      std::map<Words, std::array<std::vector<const Words*>, 2>> alike;
      for (const Words& body : bodies) alike[outline(0, body)][0].push_back(&body);
      for (const Words& body : other->second) alike[outline(1, body)][1].push_back(&body);
      for (const auto& [words, found] : alike) {
        if (found[0].size() != found[1].size() || (found[0].size() > 1 && !in_order)) continue;
        for (std::size_t at = 0; at < found[0].size(); ++at) pair_words(*found[0][at], *found[1][at]);
      }
    }
  }

  void pair_words(const Words& old, const Words& now) {
    for (std::size_t at = 0; at < old.size(); ++at) {
      if (!sides_[0].has_text(old[at]) || !sides_[1].has_text(now[at])) pair(old[at], now[at]);
    }
  }

  /// For a rule that was renamed and edited at once.
  void pair_by_likeness() {
    std::array<std::vector<std::pair<std::string, Words>>, 2> rules;
    for (const int side : {0, 1}) {
      for (const auto& [name, bodies] : sides_[side].bodies) {
        if (!strays_[side].contains(name) || rules[side].size() == kMostRulesWeighed) continue;
        Words all;
        for (const Words& body : bodies) all.insert(all.end(), body.begin(), body.end());
        rules[side].emplace_back(name, outline(side, std::move(all)));
      }
    }
    std::multimap<double, std::pair<std::string, std::string>, std::greater<>> best_first;
    for (const auto& [old, old_words] : rules[0]) {
      for (const auto& [now, new_words] : rules[1]) {
        const double likeness = likeness_of(old_words, new_words);
        if (likeness >= kLikenessOfOneRule) best_first.emplace(likeness, std::pair(old, now));
      }
    }
    for (const auto& [likeness, names] : best_first) pair(names.first, names.second);
  }

  std::array<Vocabulary, 2> sides_;
  std::array<std::set<std::string>, 2> strays_;
  Renaming renaming_;
};

}  // namespace

std::string word_for(const Grammar& grammar, const Expr& expr) {
  switch (expr.kind) {
    case ExprKind::Sequence:
      return "";
    case ExprKind::Token:
      return grammar.tokens[expr.id].name;
    case ExprKind::Rule:
      return grammar.rules[expr.id].helper ? "" : grammar.rules[expr.id].name;
    case ExprKind::Chars:
      return ' ' + expr.chars.describe();
    default:
      break;
  }
  // The size of its first part tells `(a b)* c` from `(a b c)*`.
  std::size_t size = 0;
  if (!expr.children.empty())
    for_each_expr(expr.children.front(), [&](const Expr& part) { size += part.children.empty() ? 1 : 0; });
  return fmt::format(" {} {} {} {}", static_cast<int>(expr.kind), expr.min, expr.max, size);
}

Words words_of(const Grammar& grammar, const Expr& expr) {
  Words words;
  for_each_expr(expr, [&](const Expr& part) {
    if (std::string word = word_for(grammar, part); !word.empty()) words.push_back(std::move(word));
  });
  return words;
}

double likeness_of(Words first, Words second) {
  if (first.empty() || second.empty()) return 0;
  std::ranges::sort(first);
  std::ranges::sort(second);
  Words common;
  std::ranges::set_intersection(first, second, std::back_inserter(common));
  return 2.0 * static_cast<double>(common.size()) / static_cast<double>(first.size() + second.size());
}

Renaming find_renaming(const Grammar& old, const Grammar& now) { return Renamer(old, now).run(); }

}  // namespace ambilint
