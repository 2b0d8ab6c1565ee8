#include "analyzer/commands/compare/proofs/same_rules.h"

namespace ambilint::comparison {
namespace {

bool same_generator(const Generator& own, const Generator& other) {
  return own.method == other.method && own.tables == other.tables && own.name == other.name;
}

bool same_precedence(const std::optional<LrPrecedence>& own, const std::optional<LrPrecedence>& other) {
  return own && other ? own->level == other->level && own->associativity == other->associativity : !own && !other;
}

std::vector<std::pair<std::uint32_t, std::uint32_t>> mergers_of(const Grammar& grammar) {
  std::vector<std::pair<std::uint32_t, std::uint32_t>> mergers;
  for (const Declaration& declaration : grammar.declarations) {
    if (declaration.kind == Declaration::Kind::Merge) mergers.emplace_back(declaration.subject, declaration.value);
  }
  return mergers;
}

/// Walks both grammars from their entries, and pairs each rule with the one that stands in the same place.
class SameRules {
 public:
  explicit SameRules(const Direction& direction)
      : direction_(direction),
        own_(direction.own.grammar()),
        other_(direction.other.grammar()),
        own_terminals_(terminals_of_tokens(direction.own.language())),
        other_terminals_(terminals_of_tokens(direction.other.language())),
        twins_(own_.rules.size(), kNone),
        taken_(other_.rules.size()),
        production_twins_(own_.productions.size(), kNone),
        token_twins_(other_.tokens.size(), kNone) {}

  bool run() {
    if (!same_generator(own_.conventions.generator, other_.conventions.generator) || !same_steering()) return false;
    for (std::uint32_t entry = 0; entry < own_.entry_points.size(); ++entry) {
      const std::vector<std::uint32_t>& theirs = direction_.counterparts[entry];
      if (theirs.size() != 1 || !pair(own_.entry_points[entry], other_.entry_points[theirs.front()])) return false;
    }
    while (!pending_.empty()) {
      const RuleId rule = pending_.back();
      pending_.pop_back();
      for (const ProductionId id : own_.rules[rule].productions) {
        if (!same_production(id, production_twins_[id])) return false;
      }
    }
    // An LR table settles some conflicts by the order of the whole file.
    std::erase(production_twins_, kNone);
    return !own_.conventions.generator.is_lr() || std::ranges::is_sorted(production_twins_);
  }

 private:
  [[nodiscard]] bool same_steering() const {
    if (mergers_of(own_) != mergers_of(other_)) return false;
    if (!own_.lexical || !own_.lexical->contextual) return true;
    const auto same = [](const LexicalRule& own, const LexicalRule& other) {
      return own.rank == other.rank && own.keyword == other.keyword && own.flags == other.flags &&
             own.token == other.token;
    };
    return other_.lexical && direction_.translation.cuts.identical &&
           own_.lexical->preferences == other_.lexical->preferences &&
           std::ranges::equal(own_.lexical->rules, other_.lexical->rules, same);
  }

  bool pair(RuleId own, RuleId other) {
    if (twins_[own] != kNone || taken_[other]) return twins_[own] == other;
    const Rule& ours = own_.rules[own];
    const Rule& theirs = other_.rules[other];
    const bool is_renamed =
        direction_.other.rule_named(ours.name) == kNone && direction_.own.rule_named(theirs.name) == kNone;
    if (ours.helper != theirs.helper || ours.productions.size() != theirs.productions.size()) return false;
    if (ours.name != theirs.name && !is_renamed) return false;
    twins_[own] = other;
    taken_[other] = true;
    for (std::size_t at = 0; at < ours.productions.size(); ++at)
      production_twins_[ours.productions[at]] = theirs.productions[at];
    pending_.push_back(own);
    return true;
  }

  bool same_production(ProductionId own, ProductionId other) {
    const Production& ours = own_.productions[own];
    const Production& theirs = other_.productions[other];
    const auto has_our_label = [&](ProductionId id) { return other_.productions[id].label == ours.label; };
    if (ours.labelled && ours.label != theirs.label &&
        std::ranges::any_of(other_.rules[theirs.rule].productions, has_our_label))
      return false;
    return ours.grouping == theirs.grouping && ours.preference == theirs.preference &&
           ours.priority == theirs.priority && ours.conditional == theirs.conditional &&
           same_precedence(ours.precedence, theirs.precedence) &&
           (!ours.conditional || guard_of(direction_.own, own) == guard_of(direction_.other, other)) &&
           same_expr(ours.body, theirs.body);
  }

  bool same_token(TokenId own, TokenId other) {
    const Token& ours = own_.tokens[own];
    const Token& theirs = other_.tokens[other];
    if (token_twins_[other] == kNone) token_twins_[other] = own;
    return token_twins_[other] == own && ours.in_no_input == theirs.in_no_input &&
           same_precedence(ours.precedence, theirs.precedence) &&
           (ours.in_no_input || direction_.translation.is_always(own_terminals_[own], other_terminals_[other]));
  }

  bool same_expr(const Expr& own, const Expr& other) {
    if (own.kind != other.kind || own.min != other.min || own.max != other.max || own.lazy != other.lazy) return false;
    if (own.kind == ExprKind::Token) return same_token(own.id, other.id);
    if (own.kind != ExprKind::Rule) {
      return own.chars == other.chars &&
             std::ranges::equal(own.children, other.children,
                                [&](const Expr& a, const Expr& b) { return same_expr(a, b); });
    }
    if (!pair(own.id, other.id)) return false;
    std::set<ProductionId> barred;
    for (const ProductionId id : own.barred) barred.insert(production_twins_[id]);
    return barred == std::set(other.barred.begin(), other.barred.end());
  }

  const Direction& direction_;
  const Grammar& own_;
  const Grammar& other_;
  Word own_terminals_;
  Word other_terminals_;
  std::vector<RuleId> twins_;
  std::vector<bool> taken_;
  std::vector<ProductionId> production_twins_;
  std::vector<TokenId> token_twins_;  ///< of the other's
  std::vector<RuleId> pending_;
};

}  // namespace

bool has_same_rules(const Direction& direction) { return SameRules(direction).run(); }

std::string guard_of(const Side& side, ProductionId production) {
  const Grammar& grammar = side.grammar();
  const SourceRange whole = grammar.productions[grammar.origin_of(production)].range;
  // What comes before a predicate tells when it is asked.
  SourceRange guard{whole.file, whole.begin, whole.begin};
  for (const Unsupported& part : grammar.unsupported) {
    if (part.range.file == whole.file && part.range.begin >= whole.begin && part.range.end <= whole.end)
      guard.end = std::max(guard.end, part.range.end);
  }
  std::string text(side.context().sources.text(guard.end > guard.begin ? guard : whole));
  for (const Unsupported& part : grammar.unsupported) {
    if (guard.end == guard.begin && part.rule == grammar.productions[grammar.origin_of(production)].rule)
      text += side.context().sources.text(part.range);
  }
  std::erase_if(text, [](char byte) { return byte == ' ' || byte == '\t' || byte == '\n'; });
  return text;
}

}  // namespace ambilint::comparison
