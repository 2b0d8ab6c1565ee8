#include "analyzer/testing/enumeration.h"

#include <algorithm>
#include <sstream>
#include <stdexcept>
#include <utility>

namespace ambilint::testing {
namespace {

constexpr std::size_t kMostSteps = 150'000;
constexpr std::size_t kMostPlacements = 300;

std::string unquoted(const std::string& name) {
  return name.front() == '"' || name.front() == '\'' ? name.substr(1, name.size() - 2) : name;
}

}  // namespace

struct ShorterFirst {
  bool operator()(const Tokens& left, const Tokens& right) const {
    return left.size() != right.size() ? left.size() < right.size() : left < right;
  }
};

/// For each input, the sequences of trees that it can be read as.
using Readings = std::map<Tokens, std::set<std::u32string>, ShorterFirst>;

/// Applies every production to what is known, until nothing is new.
class Enumeration::Fixpoint {
 public:
  /// With `within`, only its substrings are kept, and no limit applies.
  Fixpoint(Enumeration& owner, std::size_t length, const Tokens* within, std::size_t most)
      : owner_(owner), grammar_(owner.grammar_), length_(length), within_(within), most_(most) {}

  std::optional<Readings> run() {
    saturate();
    // Preference never empties a place, so a first run without it tells which productions compete.
    if (std::ranges::any_of(grammar_.productions, &Production::preference)) {
      unfiltered_ = known_;
      saturate();
    }
    if (gave_up()) return std::nullopt;
    return read(Expr::rule(grammar_.entry_points.front(), {}));
  }

 private:
  [[nodiscard]] bool gave_up() const { return within_ == nullptr && steps_ > kMostSteps; }

  bool add(Readings& readings, const Tokens& input, const std::u32string& trees) {
    ++steps_;
    if (input.size() > length_ || (within_ != nullptr && within_->find(input) == Tokens::npos)) return false;
    std::set<std::u32string>& known = readings[input];
    return known.size() < most_ && known.insert(trees).second;
  }

  void saturate() {
    known_.assign(grammar_.productions.size(), {});
    for (bool grew = true; grew && !gave_up();) {
      grew = false;
      for (ProductionId id = 0; id < grammar_.productions.size(); ++id) {
        for (const auto& [input, sequences] : read(grammar_.productions[id].body)) {
          for (const std::u32string& children : sequences) {
            const TreeId tree = grammar_.productions[id].grouping ? children[1] : owner_.node(id, children);
            grew = add(known_[id], input, {tree}) || grew;
          }
        }
      }
    }
  }

  Readings joined(const Readings& left, const Readings& right) {
    Readings result;
    for (const auto& [first, befores] : left) {
      for (const auto& [second, afters] : right) {
        if (first.size() + second.size() > length_ || gave_up()) break;
        const Tokens input = first + second;
        if (within_ != nullptr && within_->find(input) == Tokens::npos) continue;
        for (const std::u32string& before : befores) {
          for (const std::u32string& after : afters) add(result, input, before + after);
        }
      }
    }
    return result;
  }

  bool unite(Readings& readings, const Readings& more) {
    bool grew = false;
    for (const auto& [input, sequences] : more) {
      for (const std::u32string& trees : sequences) grew = add(readings, input, trees) || grew;
    }
    return grew;
  }

  /// That of the best tree that the production has for `input`, through any parentheses; nothing if it has none.
  [[nodiscard]] std::optional<int> preference_of(ProductionId id, const Tokens& input) const {
    const Production& production = grammar_.productions[id];
    if (!unfiltered_[id].contains(input)) return std::nullopt;
    if (!production.grouping) return production.preference;
    std::optional<int> best;
    for (const ProductionId inner : grammar_.rules[production.rule].productions) {
      best = std::max(best, preference_of(inner, input.substr(1, input.size() - 2)));
    }
    return best;
  }

  Readings read_rule(const Expr& use) {
    std::vector<ProductionId> allowed = grammar_.rules[use.id].productions;
    std::erase_if(allowed, [&](ProductionId id) { return std::ranges::count(use.barred, id) > 0; });
    Readings result;
    for (const ProductionId id : allowed) {
      for (const auto& reading : known_[id]) {
        const auto outranks = [&](ProductionId other) {
          return preference_of(other, reading.first) > preference_of(id, reading.first);
        };
        if (!unfiltered_.empty() && std::ranges::any_of(allowed, outranks)) continue;
        for (const std::u32string& tree : reading.second) add(result, reading.first, tree);
      }
    }
    return result;
  }

  Readings read_repeat(const Expr& repeat) {
    const Readings once = read(repeat.children.front());
    Readings result{{U"", {U""}}};
    for (std::uint32_t count = 0; count < repeat.min; ++count) result = joined(result, once);
    for (std::uint32_t count = repeat.min; count < repeat.max && unite(result, joined(result, once));) ++count;
    return result;
  }

  Readings read(const Expr& expr) {
    Readings result;
    switch (expr.kind) {
      case ExprKind::Token:
        add(result, {expr.id}, {expr.id});
        return result;
      case ExprKind::Rule:
        return read_rule(expr);
      case ExprKind::Repeat:
        return read_repeat(expr);
      case ExprKind::Choice:
        for (const Expr& child : expr.children) unite(result, read(child));
        return result;
      case ExprKind::Sequence:
        add(result, U"", U"");
        for (const Expr& child : expr.children) result = joined(result, read(child));
        return result;
      default:
        throw std::logic_error("brute force knows only regular expressions over tokens and rules");
    }
  }

  Enumeration& owner_;
  const Grammar& grammar_;
  std::size_t length_;
  const Tokens* within_;
  std::size_t most_;
  std::size_t steps_ = 0;
  std::vector<Readings> known_;
  std::vector<Readings> unfiltered_;
};

TreeId Enumeration::node(ProductionId production, const std::u32string& children) {
  const auto [found, added] =
      ids_.try_emplace({grammar_.origin_of(production), children}, grammar_.tokens.size() + nodes_.size());
  if (added) nodes_.push_back(found->first);
  return found->second;
}

std::optional<std::map<Tokens, Trees>> Enumeration::inputs_up_to(std::size_t length, std::size_t most) {
  const std::optional<Readings> readings = Fixpoint(*this, length, nullptr, most).run();
  if (!readings) return std::nullopt;
  std::map<Tokens, Trees> inputs;
  for (const auto& [input, trees] : *readings) {
    for (const std::u32string& tree : trees) inputs[input].insert(tree.front());
  }
  return inputs;
}

Trees Enumeration::trees_of(const Tokens& input, std::size_t most) {
  Readings readings = *Fixpoint(*this, input.size(), &input, most).run();
  Trees trees;
  for (const std::u32string& tree : readings[input]) trees.insert(tree.front());
  return trees;
}

std::optional<std::vector<Tokens>> Enumeration::placements(TreeId tree, std::uint32_t depth) const {
  if (tree < grammar_.tokens.size()) return std::vector{Tokens{tree}};
  const auto& [production, children] = nodes_[tree - grammar_.tokens.size()];
  std::set<Tokens, ShorterFirst> written{U""};
  for (const TreeId child : children) {
    const std::optional<std::vector<Tokens>> parts = placements(child, depth);
    if (!parts || written.size() * parts->size() > kMostPlacements) return std::nullopt;
    for (const Tokens& before : std::exchange(written, {})) {
      for (const Tokens& part : *parts) written.insert(before + part);
    }
  }
  for (std::uint32_t pairs = 0; pairs < depth; ++pairs) {
    for (const Tokens& inner : std::vector(written.begin(), written.end())) {
      for (const ProductionId id : grammar_.rules[grammar_.productions[production].rule].productions) {
        if (!grammar_.productions[id].grouping) continue;
        const std::vector<Expr>& symbols = grammar_.productions[id].body.children;
        written.insert(static_cast<char32_t>(symbols.front().id) + inner + static_cast<char32_t>(symbols.back().id));
      }
    }
  }
  return std::vector(written.begin(), written.end());
}

TreeId Enumeration::tree_for(const reports::Tree& shown) {
  std::u32string later;  // the subtrees that follow, nearest first
  for (auto at = shown.rbegin(); at != shown.rend(); ++at) {
    if (at->rule.empty()) {
      later.insert(0, tokens_in(at->label));
      continue;
    }
    const auto production = std::ranges::find(grammar_.productions, at->label, &Production::label);
    later.replace(0, at->child_count, 1,
                  node(production - grammar_.productions.begin(), later.substr(0, at->child_count)));
  }
  return later.front();
}

Tokens Enumeration::tokens_in(const std::string& text) const {
  Tokens tokens;
  std::istringstream stream(text);
  for (std::string name; stream >> name;) {
    const auto is_named = [&](const Token& token) { return unquoted(token.name) == unquoted(name); };
    const auto found = std::ranges::find_if(grammar_.tokens, is_named);
    if (found == grammar_.tokens.end()) throw std::logic_error("no token is named " + name);
    tokens.push_back(found - grammar_.tokens.begin());
  }
  return tokens;
}

std::string Enumeration::text_of(const Tokens& input) const {
  std::string text;
  for (const char32_t token : input) text += (text.empty() ? "" : " ") + unquoted(grammar_.tokens[token].name);
  return text;
}

}  // namespace ambilint::testing
