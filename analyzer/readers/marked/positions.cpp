#include "analyzer/readers/marked/positions.h"

#include <algorithm>

#include "analyzer/source/source.h"

namespace ambilint {
namespace {

/// A node weighs as much as so many marks.
constexpr std::size_t kMarksPerNode = 40;

struct Ends {
  std::vector<std::uint32_t> first;
  std::vector<std::uint32_t> last;
  bool optional = false;
};

void extend(std::vector<std::uint32_t>& list, const std::vector<std::uint32_t>& more) {
  list.insert(list.end(), more.begin(), more.end());
}

Ends number(const Expr& expr, Positions& positions, Disambiguation& limit) {
  const auto link = [&](const Ends& before, const Ends& after) {
    limit.spend(before.last.size() * after.first.size());
    for (const std::uint32_t last : before.last) extend(positions.next[last], after.first);
  };
  if (expr.kind == ExprKind::Rule || expr.kind == ExprKind::Token) {
    const auto position = static_cast<std::uint32_t>(positions.symbols.size());
    positions.symbols.push_back(&expr);
    positions.next.emplace_back();
    return {{position}, {position}};
  }
  Ends ends{.optional = expr.kind == ExprKind::Sequence || (expr.kind == ExprKind::Repeat && expr.min == 0)};
  for (const Expr& child : expr.children) {
    const Ends part = number(child, positions, limit);
    if (expr.kind == ExprKind::Sequence) {
      link(ends, part);
      if (ends.optional) extend(ends.first, part.first);
      if (!part.optional) ends.last.clear();
      ends.optional = ends.optional && part.optional;
    } else {
      if (expr.kind == ExprKind::Repeat && expr.max > 1) link(part, part);
      extend(ends.first, part.first);
      ends.optional = ends.optional || part.optional;
    }
    extend(ends.last, part.last);
  }
  return ends;
}

/// Adds `part` to `parts`, or its children if it is of that kind itself.
void splice(std::vector<Expr>& parts, Expr part, ExprKind kind) {
  if (part.kind != kind) return parts.push_back(std::move(part));
  std::ranges::move(part.children, std::back_inserter(parts));
}

std::size_t checked_depth(const Expr& expr, Disambiguation& limit) {
  limit.spend(kMarksPerNode + expr.barred.size());
  std::size_t depth = 0;
  for (const Expr& child : expr.children) depth = std::max(depth, checked_depth(child, limit));
  if (depth >= kMaxNesting) throw JobError("`%nearest` or `%loose` takes an alternative past 1,000 levels of nesting");
  return depth + 1;
}

}  // namespace

Positions::Positions(const Expr& body, Disambiguation& limit) {
  const Ends ends = number(body, *this, limit);
  next[0] = ends.first;
  can_end.resize(symbols.size());
  can_end[0] = ends.optional;
  for (const std::uint32_t last : ends.last) can_end[last] = true;
  for (std::vector<std::uint32_t>& followers : next) {
    std::ranges::sort(followers);
    followers.erase(std::ranges::unique(followers).begin(), followers.end());
  }
}

void ExprGraph::add(std::uint32_t from, std::uint32_t to, Expr label) {
  std::vector<Expr> ways;
  const auto [edge, added] = edges_[from].try_emplace(to);
  if (!added) splice(ways, std::move(edge->second), ExprKind::Choice);
  splice(ways, std::move(label), ExprKind::Choice);
  edge->second = Expr::choice(std::move(ways), range_);
}

Expr ExprGraph::expression(Disambiguation& limit) && {
  edges_.try_emplace(0);
  while (edges_.size() > 1) {
    auto gone = edges_.extract(std::prev(edges_.end()));
    const auto loop = gone.mapped().extract(gone.key());
    limit.spend(edges_.size());
    for (auto& [from, out] : edges_) {
      const auto in = out.extract(gone.key());
      if (!in) continue;
      for (const auto& [to, onward] : gone.mapped()) {
        std::vector<Expr> parts;
        splice(parts, in.mapped(), ExprKind::Sequence);
        if (loop) parts.push_back(Expr::repeat(loop.mapped(), 0, kUnbounded, range_));
        splice(parts, onward, ExprKind::Sequence);
        Expr path = Expr::sequence(std::move(parts), range_);
        checked_depth(path, limit);
        add(from, to, std::move(path));
      }
    }
  }
  const auto whole = edges_[0].extract(kNone);
  return whole ? std::move(whole.mapped()) : Expr::choice({}, range_);
}

}  // namespace ambilint
