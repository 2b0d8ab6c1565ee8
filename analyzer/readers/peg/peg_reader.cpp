#include "analyzer/readers/peg/peg_reader.h"

#include <fmt/core.h>

namespace ambilint {

RuleId PegReader::begin_rule(const Mention& name) {
  if (builder_.find_rule(name.text) == kNone) return rule_ = builder_.define_rule(name.text, name.range);
  const SourceRange first = builder_.grammar().rules[builder_.find_rule(name.text)].range;
  reports::Finding& finding =
      builder_.invalid_declaration(name.range, fmt::format("`{}` is defined twice", name.text), name.text);
  finding.related.push_back({"first defined here", builder_.sources().locate(first)});
  finding.help.emplace_back("rename one, or join the two as alternatives of one rule");
  return rule_ = builder_.add_helper_rule(name.text, name.range);
}

void PegReader::add_alternatives(std::vector<Alternative> alternatives) {
  for (Alternative& alternative : alternatives) {
    builder_.add_production(rule_, std::move(alternative.body), alternative.range);
  }
}

StatementReader::Alternative PegReader::read_sequence() {
  Alternative alternative = StatementReader::read_sequence();
  if (alternative.body.range != alternative.range) {
    alternative.body = spanning(std::move(alternative.body), alternative.range);
  }
  return alternative;
}

Expr PegReader::read_group(std::string_view close, std::uint32_t begin) {
  Expr inner = read_enclosed(close);
  if (inner.kind != ExprKind::Choice) return spanning(std::move(inner), scanner_.range_from(begin));
  inner.range = scanner_.range_from(begin);
  return inner;
}

bool PegReader::accept_braced_count(Expr& term, std::uint32_t begin) {
  const std::uint32_t brace = scanner_.skip();
  if (!scanner_.take("{")) return false;
  const std::size_t end = scanner_.rest().find_first_not_of("0123456789, \t");
  if (end == std::string_view::npos || scanner_.rest()[end] != '}' ||
      scanner_.rest().find_first_not_of(", \t") == end) {
    scanner_.seek(brace);
    return false;
  }
  const std::uint32_t min = scanner_.accept_count().value_or(0);
  const std::uint32_t max = scanner_.accept(",") ? scanner_.accept_count().value_or(kUnbounded) : min;
  scanner_.expect("}");
  term = repeated(std::move(term), min, max, begin);
  return true;
}

Expr PegReader::repeated(Expr term, std::uint32_t min, std::uint32_t max, std::uint32_t begin) {
  if (min > max) scanner_.fail(begin, "expected the lower count of this repeat first");
  return Expr::repeat(std::move(term), min, max, scanner_.range_from(begin));
}

Expr PegReader::unknown_text(std::string what, std::uint32_t begin) {
  return unknown_text_at(std::move(what), scanner_.range_from(begin), rule_, builder_.grammar());
}

Expr PegReader::unknown_test(std::string what, std::uint32_t begin) {
  return Expr::predicate(ExprKind::And, unknown_text(std::move(what), begin), scanner_.range_from(begin));
}

Expr unknown_text_at(std::string what, SourceRange range, RuleId rule, Grammar& grammar) {
  std::vector<Unsupported>& unsupported = grammar.unsupported;
  unsupported.push_back(
      {.range = range,
       .rule = rule,
       .what = std::move(what),
       .effect = "a choice whose outcome depends on it stays undecided, and no example relies on it"});
  return {.kind = ExprKind::Opaque,
          .range = unsupported.back().range,
          .id = static_cast<std::uint32_t>(unsupported.size() - 1)};
}

Expr spanning(Expr expr, SourceRange range) {
  Expr result{.kind = ExprKind::Sequence, .range = range};
  result.children.push_back(std::move(expr));
  return result;
}

Expr pair_of(ExprKind kind, Expr first, Expr second, SourceRange range) {
  Expr result = spanning(std::move(first), range);
  result.kind = kind;
  result.children.push_back(std::move(second));
  return result;
}

Expr mention_only(Expr expr) {
  const SourceRange range = expr.range;
  return Expr::repeat(std::move(expr), 0, 0, range);
}

std::size_t size_of(const Expr& expr) {
  std::size_t size = 0;
  for_each_expr(expr, [&](const Expr&) { ++size; });
  return size;
}

Expr cheap_to_copy(Expr expr, RuleId owner, GrammarBuilder& builder) {
  constexpr std::size_t kLargestCopy = 100;
  if (size_of(expr) <= kLargestCopy) return expr;
  const SourceRange range = expr.range;
  const RuleId helper = builder.add_helper_rule(builder.grammar().rules[owner].name, range);
  builder.add_production(helper, std::move(expr), range);
  return Expr::rule(helper, range);
}

Expr listed(const Expr& repeat, const Expr& item, Expr separator) {
  Expr further =
      Expr::repeat(pair_of(ExprKind::Sequence, std::move(separator), item, item.range), std::max(repeat.min, 1U) - 1,
                   repeat.max == kUnbounded ? kUnbounded : repeat.max - 1, repeat.range);
  Expr all = pair_of(ExprKind::Sequence, item, std::move(further), item.range);
  return repeat.min == 0 ? Expr::repeat(std::move(all), 0, 1, repeat.range) : spanning(std::move(all), repeat.range);
}

ReadResult finish_peg(GrammarBuilder builder, PegTraits traits) {
  Grammar& grammar = builder.grammar();
  grammar.kind = GrammarKind::Peg;
  grammar.over_characters = true;
  grammar.peg = std::make_shared<PegTraits>(std::move(traits));
  return std::move(builder).finish();
}

}  // namespace ambilint
