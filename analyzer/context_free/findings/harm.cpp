#include "analyzer/context_free/findings/harm.h"

#include "analyzer/context_free/findings/operators.h"
#include "analyzer/context_free/network/production_text.h"

namespace ambilint {
namespace {

constexpr std::uint32_t kLongestLikelyStretch = 16;
constexpr std::string_view kNearest = "the part in doubt goes to the nearest construct that can take it";
constexpr std::string_view kSameParts = "the reading that wins leads to the same parts by another way";
constexpr std::string_view kSameShape = "the readings differ only in the names of their rules";
constexpr std::string_view kSameButForBlanks = "the readings differ only in where white space goes";

/// For each stretch of more than one token below `top`, the lowest node that covers it.
std::vector<Derivation::Node> bracketing(const Derivation& tree, std::uint32_t top) {
  std::vector<Derivation::Node> nodes;
  for (std::uint32_t node = top; node < tree[top].after; ++node) {
    if (tree[node].end <= tree[node].begin + 1) continue;
    if (!nodes.empty() && nodes.back().same_span(tree[node])) nodes.pop_back();
    nodes.push_back(tree[node]);
  }
  return nodes;
}

/// Whether a node of one overlaps a node of the other, and neither holds the other.
bool cross(const std::vector<Derivation::Node>& one, const std::vector<Derivation::Node>& other) {
  return std::ranges::any_of(one, [&](const Derivation::Node& left) {
    return std::ranges::any_of(other, [&](const Derivation::Node& right) {
      return (left.begin < right.begin && right.begin < left.end && left.end < right.end) ||
             (right.begin < left.begin && left.begin < right.end && right.end < left.end);
    });
  });
}

/// Whether the two are written alike, if any rule may stand for any other.
bool same_shape(const Expr& left, const Expr& right) {
  return left.kind == right.kind && (left.kind == ExprKind::Rule || left.id == right.id) && left.min == right.min &&
         left.max == right.max && std::ranges::equal(left.children, right.children, same_shape);
}

/// Whether one has the token as the same thing as the other, at most wrapped further.
bool same_role(const Role& one, const Role& other) {
  const auto [left, right] = std::ranges::mismatch(one.wrappers, other.wrappers);
  return one.wrappers == other.wrappers ||
         (left != one.wrappers.begin() && (left == one.wrappers.end() || right == other.wrappers.end()));
}

/// Whether the winner only comes, by way of other rules, to the parts that the loser has.
bool leads_to_the_same(const Derivation& winner, const Derivation& loser, std::uint32_t top) {
  for (const std::uint32_t part : loser.children(top)) {
    const auto is_same = [&](std::uint32_t node) {
      return winner[node].same_span(loser[part]) && winner[node].rule == loser[part].rule;
    };
    std::uint32_t node = top + 1;
    while (node < winner[top].after && !is_same(node)) ++node;
    if (node == winner[top].after) return false;
  }
  // The parts are the same, so what counts is whether the winner puts several of them in a node of their own.
  const std::vector<Derivation::Node> groups = bracketing(winner, top);
  const std::vector<Derivation::Node> own = bracketing(loser, top);
  return std::ranges::equal(groups, own, [&](const Derivation::Node& left, const Derivation::Node& right) {
    return left.same_span(right) && left.rule == right.rule;
  });
}

/// Whether `top` is a list, of which the input has several items.
bool lists_several(const Derivation& tree, std::uint32_t top, const Grammar& grammar) {
  const std::vector<std::uint32_t> items = tree.children(top);
  const Expr& body = grammar.productions[tree[top].production].body;
  return body.kind == ExprKind::Sequence && body.children.size() == 2 && body.children[0].kind == ExprKind::Rule &&
         body.children[1].kind == ExprKind::Repeat && body.children[1].max > 1 && items.size() > 1 &&
         tree[items.front()].rule == tree[items.back()].rule;
}

}  // namespace

bool are_duplicates(ProductionId one, ProductionId other, const Grammar& grammar) {
  const auto written_out = [&](ProductionId id) {
    const Expr* body = &grammar.productions[id].body;
    for (std::size_t step = 0; step < grammar.rules.size() && body->kind == ExprKind::Rule; ++step) {
      const std::vector<ProductionId>& inner = grammar.rules[body->id].productions;
      if (inner.size() != 1) break;
      body = &grammar.productions[inner.front()].body;
    }
    return expr_text(grammar, *body);
  };
  return one != other && grammar.productions[one].rule == grammar.productions[other].rule &&
         written_out(one) == written_out(other);
}

Harm::Narrower Harm::narrower(const std::vector<Role>& won, const std::vector<Role>& lost) const {
  const auto breadth = [&](const Role& role) {
    return role.wrappers.empty() ? 1 : std::max<std::size_t>(1, vocabulary_.breadth(role.wrappers.back()));
  };
  for (std::size_t at = 0; at < won.size(); ++at) {
    if (same_role(won[at], lost[at]) || breadth(won[at]) == breadth(lost[at])) continue;
    if (breadth(won[at]) < breadth(lost[at])) return Narrower::Winner;
    return vocabulary_.is_read_as_name(lost[at]) ? Narrower::LosersName : Narrower::Loser;
  }
  return Narrower::Neither;
}

bool Harm::differ_in_blanks(const Derivation& one, const Derivation& other, std::uint32_t top) const {
  const auto outline = [&](const Derivation& tree) {
    std::map<std::uint32_t, std::uint32_t> marks_before;  // by position
    std::uint32_t marks = 0;
    for (std::uint32_t node = top; node < tree[top].after; ++node) {
      if (!tree[node].is_leaf()) continue;
      marks_before[tree[node].begin] = marks;
      if (!vocabulary_.is_blank(tree[node].symbol)) ++marks;
    }
    marks_before[tree[top].end] = marks;
    std::vector<std::array<std::uint32_t, 3>> nodes;
    for (std::uint32_t node = top; node < tree[top].after; ++node) {
      const std::uint32_t begin = marks_before[tree[node].begin];
      const std::uint32_t end = marks_before[tree[node].end];
      if (begin < end) nodes.push_back({tree[node].rule, begin, end});
    }
    return std::pair(nodes, marks < tree[top].end - tree[top].begin);
  };
  const auto first = outline(one);
  return first.second && first == outline(other);
}

bool Harm::names_agree(const std::vector<Role>& won, const std::vector<Role>& lost) const {
  return std::ranges::equal(won, lost, [&](const Role& one, const Role& other) {
    return same_role(one, other) || (!vocabulary_.is_name(one.terminal) && vocabulary_.list_of(one) == kNone);
  });
}

bool Harm::should_end(const Cause& cause) const {
  const OperatorForm form = operator_of(cause.first, cause.involved, workbench_);
  if (!form.is_familiar) return false;
  const Grammar& grammar = language_.grammar;
  const Expr& body = grammar.productions[cause.second].body;
  RuleId operand = kNone;
  for_each_expr(body, [&](const Expr& expr) {
    if (operand == kNone && expr.kind == ExprKind::Rule) operand = grammar.origin_of_rule(expr.id);
  });
  const OperatorForm next = operator_of(cause.second, operand, workbench_);
  return next.is_familiar &&
         (form.rank > next.rank || (form.rank == next.rank && form.associativity == Associativity::Left));
}

bool Harm::reads_alike(const Derivation& winner, const Derivation& loser) const {
  const std::string_view reason = idiom(winner, loser);
  return reason == kSameParts || reason == kSameShape || reason == kSameButForBlanks;
}

std::string_view Harm::idiom(const Derivation& winner, const Derivation& loser) const {
  const std::uint32_t top = first_difference(winner, loser);
  const Cause cause = cause_of(winner, loser, language_);
  const AmbiguityKind kind = cause.kind;
  const Generator& generator = language_.grammar.conventions.generator;
  const bool goes_on = cause.inside_in == 0;
  if (kind == AmbiguityKind::Associativity || kind == AmbiguityKind::Precedence || kind == AmbiguityKind::Cycle)
    return {};
  if (kind == AmbiguityKind::TwoWaysToBeEmpty) return "the readings differ only in what is empty";
  if (kind == AmbiguityKind::DanglingElse) return goes_on ? kNearest : std::string_view();
  const std::vector<Role> won = roles_in(winner, top);
  const std::vector<Role> lost = roles_in(loser, top);
  const auto [one, other] = std::ranges::mismatch(won, lost, [](const Role& left, const Role& right) {
    return left.holder == right.holder && left.holder_begin == right.holder_begin;
  });
  const bool same_use = one == won.end() || one->holder == other->holder || kind == AmbiguityKind::NestedRepetition;
  const Narrower specific = narrower(won, lost);
  // The order of alternatives is a way to choose. An LR generator warns of a conflict, until `%expect` accepts it.
  if (generator.is_lr()) {
    const bool plain = kind != AmbiguityKind::OpenEnded && specific == Narrower::Neither;
    return plain && goes_on && same_use ? kNearest : std::string_view();
  }
  const bool is_duplicate =
      kind == AmbiguityKind::OverlappingAlternatives && are_duplicates(cause.first, cause.second, language_.grammar);
  if (!is_duplicate && differ_in_blanks(winner, loser, top)) return kSameButForBlanks;
  if (kind == AmbiguityKind::OpenEnded) {
    // What follows a line end is hardly meant to be part of a form that is complete there.
    const bool after_line_end = std::ranges::any_of(winner.nodes, [&](const Derivation::Node& node) {
      return node.is_leaf() && node.end == cause.at && vocabulary_.is_blank(node.symbol);
    });
    return goes_on && !after_line_end && !should_end(cause) ? "the form reaches as far to the right as it can"
                                                            : std::string_view();
  }
  if (const std::optional<SoftKeyword> keyword = vocabulary_.soft_keyword(winner, loser)) {
    return keyword->name_in == 1 ? "the keyword wins over the name" : std::string_view();
  }
  if (winner[top].end - winner[top].begin > kLongestLikelyStretch && generator.method == Generator::Method::FirstViable)
    return "no short input was found that shows it";
  if (specific == Narrower::Winner) return "the more specific reading wins";
  if (kind != AmbiguityKind::OverlappingAlternatives) {
    // Where the parts differ in kind, the one that comes first is taken, as a greedy option is.
    const bool greedy = goes_on || (cause.inside_in == kNone && generator.method == Generator::Method::FirstViable);
    // A loop or an option of ANTLR's is greedy unless its author says otherwise.
    const bool as_written = generator.method == Generator::Method::FirstViable && specific != Narrower::Loser;
    return greedy && (same_use || as_written || names_agree(won, lost)) ? kNearest : std::string_view();
  }
  // Under ANTLR, `unreachable-alternative` tells of a duplicate.
  if (generator.method == Generator::Method::Earley && is_duplicate) return {};
  const std::vector<Production>& productions = language_.grammar.productions;
  // A label is there for some code, which does not run.
  const Production& unused = productions[loser[top].production];
  const bool loses_label = unused.labelled && unused.label != productions[winner[top].production].label;
  if (!loses_label && leads_to_the_same(winner, loser, top)) return kSameParts;
  if (specific == Narrower::Loser || lists_several(loser, top, language_.grammar)) return {};
  const auto alike = [&](const Derivation::Node& left, const Derivation::Node& right) {
    return left.same_span(right) && same_shape(productions[left.production].body, productions[right.production].body);
  };
  const std::vector<Derivation::Node> taken = bracketing(winner, top);
  const std::vector<Derivation::Node> left = bracketing(loser, top);
  if (std::ranges::equal(taken, left, alike)) return kSameShape;
  if (specific == Narrower::LosersName) return {};
  return names_agree(won, lost) && !cross(taken, left) ? "the readings agree on what each part of the text is"
                                                       : std::string_view();
}

}  // namespace ambilint
