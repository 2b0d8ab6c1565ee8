#include "analyzer/readers/lark/expansions.h"

#include <algorithm>
#include <numeric>

namespace ambilint::lark {
namespace {

/// Of one alternative, in symbols.
constexpr std::size_t kLargestExpansion = 20'000;

using Sequences = std::vector<std::vector<std::uint32_t>>;

std::size_t size_of(const Sequences& sequences) {
  return std::accumulate(sequences.begin(), sequences.end(), sequences.size(),
                         [](std::size_t sum, const auto& sequence) { return sum + sequence.size(); });
}

std::optional<Sequences> product(const Sequences& firsts, const Sequences& seconds) {
  if ((size_of(firsts) * seconds.size()) + (size_of(seconds) * firsts.size()) > kLargestExpansion) return std::nullopt;
  Sequences all;
  for (const auto& first : firsts) {
    for (const auto& second : seconds) {
      all.push_back(first);
      all.back().insert(all.back().end(), second.begin(), second.end());
    }
  }
  return all;
}

}  // namespace

std::uint32_t Expansions::symbol(Expr atom) {
  std::vector<std::uint32_t> shape;
  for_each_expr(atom, [&](const Expr& part) {
    shape.insert(shape.end(), {static_cast<std::uint32_t>(part.kind), part.id, part.min, part.max,
                               static_cast<std::uint32_t>(part.children.size())});
  });
  const std::uint32_t id = symbol_ids_.try_emplace(std::move(shape), symbols_.size()).first->second;
  symbols_.resize(symbol_ids_.size());
  symbols_[id] = std::move(atom);
  return id;
}

std::optional<Sequences> Expansions::expand(const Expr& expr) {
  if (expr.kind == ExprKind::Repeat && expr.max == kUnbounded) {
    Sequences all{{symbol(Expr::repeat(expr.children[0], 1, kUnbounded, expr.range))}};
    if (expr.min == 0) all.emplace_back();
    return all;
  }
  if (expr.kind == ExprKind::Token || expr.kind == ExprKind::Rule || expr.max >= kLongCount) {
    return Sequences{{symbol(expr)}};
  }
  Sequences all;
  std::optional<Sequences> joined = Sequences(1);
  for (const Expr& child : expr.children) {
    const auto part = expand(child);
    if (!part) return std::nullopt;
    if (expr.kind == ExprKind::Choice) all.insert(all.end(), part->begin(), part->end());
    if (expr.kind == ExprKind::Sequence) joined = product(*joined, *part);
    for (std::uint32_t count = 0; expr.kind == ExprKind::Repeat && joined; ++count) {
      if (count >= expr.min) all.insert(all.end(), joined->begin(), joined->end());
      if (count == expr.max) break;
      joined = product(*joined, *part);
    }
    if (!joined || all.size() > kLargestExpansion || !budget_.spend(size_of(*joined) + size_of(*part)))
      return std::nullopt;
  }
  if (expr.kind == ExprKind::Sequence) all = std::move(*joined);
  std::ranges::sort(all);
  all.erase(std::unique(all.begin(), all.end()), all.end());
  return all;
}

Expr Expansions::rebuild(const Sequences& sequences, SourceRange range) const {
  std::vector<Expr> options;
  for (const Sequence& sequence : sequences) {
    std::vector<Expr> parts;
    for (const std::uint32_t id : sequence) parts.push_back(symbols_[id]);
    options.push_back(Expr::sequence(std::move(parts), range));
  }
  return Expr::choice(std::move(options), range);
}

Expansions::Outcome Expansions::remove_repeated(Expr& body, const std::string& alias) {
  std::optional<Sequences> sequences = expand(body);
  if (!sequences) return Outcome::TooMany;
  const std::size_t repeated = std::erase_if(*sequences, [&](const Sequence& sequence) {
    const auto [earlier, is_new] = aliases_.try_emplace(sequence, alias);
    return !is_new && (sequence.empty() || earlier->second == alias);
  });
  if (sequences->empty()) return Outcome::AllRepeated;
  if (repeated > 0) body = rebuild(*sequences, body.range);
  return Outcome::Kept;
}

}  // namespace ambilint::lark
