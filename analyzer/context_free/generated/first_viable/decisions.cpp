#include "analyzer/context_free/generated/first_viable/decisions.h"

namespace ambilint::first_viable {
namespace {

/// A wildcard's tokens all stand where it stood.
bool is_wildcard(const Expr& expr) {
  return expr.kind == ExprKind::Choice && std::ranges::all_of(expr.children, [&](const Expr& child) {
           return child.kind == ExprKind::Token && child.range == expr.range;
         });
}

/// Whether the marks and the variant at `operand` leave it `production`.
bool admits(const Grammar& grammar, const Expr& operand, ProductionId production) {
  return std::ranges::any_of(grammar.rules[operand.id].productions, [&](ProductionId copy) {
    return grammar.origin_of(copy) == production && std::ranges::count(operand.barred, copy) == 0;
  });
}

}  // namespace

std::unique_ptr<Decisions> Decisions::of(const Language& language, Budget& budget) {
  auto decisions = std::make_unique<Decisions>(language);
  if (!budget.spend(decisions->size() * (2 + automata::BitMatrix::words_for(decisions->terminal_count_) / 8)))
    return nullptr;
  decisions->find_lookahead();
  return decisions;
}

Decisions::Decisions(const Language& language)
    : grammar_(language.grammar),
      terminal_count_(language.network.terminals.size()),
      terminal_of_(grammar_.tokens.size()),
      bodies_(grammar_.productions.size(), kNone),
      starts_(grammar_.rules.size(), kNone),
      calls_(grammar_.rules.size()) {
  for (Symbol terminal = 0; terminal < terminal_count_; ++terminal) {
    const TokenId token = language.network.terminals[terminal].token;
    if (token == kNone) continue;
    terminal_of_[token] = terminal;
    if (grammar_.tokens[token].end_of_input) end_token_ = terminal;
  }
  for (BodyId body = 0; body < language.network.bodies.size(); ++body) {
    if (language.origin_of(body) != kNone) bodies_[language.origin_of(body)] = body;
  }
  for (RuleId rule = 0; rule < grammar_.rules.size(); ++rule) add({.rule = rule});
  for (RuleId rule = 0; rule < grammar_.rules.size(); ++rule) {
    if (grammar_.rules[rule].origin == kNone) add_rule(rule);
  }
  before_.resize(size());
  readers_.resize(terminal_count_);
  for (PointId id = 0; id < size(); ++id) {
    for (const PointId next : points_[id].onward) before_[next].push_back(id);
    if (points_[id].kind == Point::Kind::Call) calls_[points_[id].callee].push_back(id);
    for (const Symbol terminal : points_[id].terminals) readers_[terminal].push_back(id);
  }
}

PointId Decisions::add(Point point) {
  if (point.production != kNone) point.rule = grammar_.productions[point.production].rule;
  points_.push_back(std::move(point));
  return size() - 1;
}

PointId Decisions::add_part(const Expr& expr, ProductionId production, PointId next) {
  if (expr.kind == ExprKind::Repeat) return add_repeat(expr, production, next);
  if (expr.kind == ExprKind::Rule) {
    return add({.kind = Point::Kind::Call,
                .production = production,
                .onward = {next},
                .callee = grammar_.origin_of_rule(expr.id)});
  }
  if (expr.kind == ExprKind::Token || is_wildcard(expr)) {
    Word terminals;
    for_each_expr(expr, [&](const Expr& part) {
      if (part.kind == ExprKind::Token) terminals.push_back(terminal_of_[part.id]);
    });
    std::ranges::sort(terminals);
    return add(
        {.kind = Point::Kind::Read, .production = production, .onward = {next}, .terminals = std::move(terminals)});
  }
  if (expr.kind != ExprKind::Choice) {
    for (std::size_t at = expr.children.size(); at-- > 0;) next = add_part(expr.children[at], production, next);
    return next;
  }
  std::vector<PointId> ways;
  ways.reserve(expr.children.size());
  for (const Expr& child : expr.children) {
    const PointId first = add_part(child, production, next);
    ways.push_back(add({.kind = Point::Kind::Way, .production = production, .onward = {first}, .part = &child}));
  }
  return add({.kind = Point::Kind::Branch, .production = production, .onward = std::move(ways)});
}

PointId Decisions::add_repeat(const Expr& repeat, ProductionId production, PointId next) {
  const bool loops = repeat.max == kUnbounded;
  const bool required = repeat.min > 0;
  const PointId branch = add({.kind = Point::Kind::Branch, .production = production});
  const PointId body = add_part(repeat.children.front(), production, loops ? branch : next);
  const PointId way = add({.kind = Point::Kind::Way,
                           .production = production,
                           .onward = {body},
                           .part = &repeat,
                           .optional = !required,
                           .again = required});
  points_[branch].onward = repeat.lazy ? std::vector{next, way} : std::vector{way, next};
  if (loops && !required) points_[branch].loop_end = size();
  return required ? body : branch;
}

void Decisions::add_rule(RuleId rule) {
  const std::vector<ProductionId>& productions = grammar_.rules[rule].productions;
  const auto is_own = [&](const Expr& expr) {
    return expr.kind == ExprKind::Rule && grammar_.origin_of_rule(expr.id) == rule;
  };
  const auto parts_of = [&](ProductionId id) {
    const Expr& body = grammar_.productions[id].body;
    return body.kind == ExprKind::Sequence && body.children.size() > 1 ? std::span(body.children) : std::span(&body, 1);
  };
  const auto is_operator = [&](ProductionId id) { return parts_of(id).size() > 1 && is_own(parts_of(id).front()); };
  const bool climbs = std::ranges::any_of(productions, is_operator);
  const PointId end = climbs ? add({.kind = Point::Kind::Branch, .rule = rule}) : stop_of(rule);
  std::vector<PointId> primaries;
  std::vector<PointId> infixes;
  std::vector<PointId> suffixes;
  for (std::uint32_t place = 0; place < productions.size(); ++place) {
    const ProductionId id = productions[place];
    const std::span<const Expr> parts = parts_of(id);
    const bool left = is_operator(id);
    const bool right = climbs && parts.size() > 1 && is_own(parts.back());
    PointId next = end;
    for (std::size_t at = parts.size(); at-- > (left ? 1 : 0);) {
      next = add_part(parts[at], id, next);
      if (right && at + 1 == parts.size())
        points_[next].place = !left || admits(grammar_, parts.back(), id) ? place + 1 : place;
    }
    const PointId way =
        add({.kind = Point::Kind::Way, .production = id, .onward = {next}, .place = left ? place : kNone});
    (!left ? primaries : right ? infixes : suffixes).push_back(way);
  }
  starts_[rule] = add({.kind = Point::Kind::Branch, .rule = rule, .onward = std::move(primaries)});
  if (!climbs) return;
  infixes.insert(infixes.end(), suffixes.begin(), suffixes.end());
  infixes.push_back(stop_of(rule));
  points_[end].onward = std::move(infixes);
}

std::vector<bool> Decisions::finishing(const std::vector<bool>& readable) const {
  std::vector<bool> finishes(size());
  std::vector<PointId> pending;
  pending.reserve(starts_.size());
  for (RuleId rule = 0; rule < starts_.size(); ++rule) pending.push_back(stop_of(rule));
  while (!pending.empty()) {
    const PointId id = pending.back();
    pending.pop_back();
    const Point& point = points_[id];
    if (finishes[id] ||
        (point.kind == Point::Kind::Call && !(finishes[start_of(point.callee)] && finishes[point.next()])) ||
        (point.kind == Point::Kind::Read &&
         std::ranges::none_of(point.terminals, [&](Symbol each) { return readable[each]; }))) {
      continue;
    }
    finishes[id] = true;
    pending.insert(pending.end(), before_[id].begin(), before_[id].end());
    if (id == start_of(point.rule)) pending.insert(pending.end(), calls_[point.rule].begin(), calls_[point.rule].end());
  }
  return finishes;
}

void Decisions::find_lookahead() {
  can_end_ = finishing(std::vector<bool>(terminal_count_));
  first_ = automata::BitMatrix(size(), terminal_count_);
  automata::Graph includes(size());
  for (PointId id = 0; id < size(); ++id) {
    const Point& point = points_[id];
    for (const Symbol terminal : point.terminals) first_.set(id, terminal);
    const bool calls = point.kind == Point::Kind::Call;
    if (calls ? can_end(start_of(point.callee)) : point.kind != Point::Kind::Read) includes[id] = point.onward;
    if (calls) includes[id].push_back(start_of(point.callee));
  }
  first_.close_under(includes);
  follow_ = automata::BitMatrix(calls_.size(), terminal_count_);
  includes.assign(calls_.size(), {});
  for (RuleId rule = 0; rule < calls_.size(); ++rule) {
    for (const PointId call : calls_[rule]) {
      follow_.unite(rule, first(points_[call].next()));
      if (can_end(points_[call].next())) includes[rule].push_back(points_[call].rule);
    }
  }
  follow_.close_under(includes);
}

}  // namespace ambilint::first_viable
