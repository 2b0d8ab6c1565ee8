#include "analyzer/readers/peg/rule_variants.h"

#include <fmt/core.h>

#include "analyzer/readers/peg/peg_reader.h"
#include "analyzer/source/source.h"

namespace ambilint {
namespace {

constexpr std::size_t kMostMacroParts = 1'000'000;

}  // namespace

RuleVariants::RuleVariants(GrammarBuilder& builder) : builder_(builder) {
  Grammar& grammar = builder.grammar();
  for (Production& production : grammar.productions) written_.push_back(std::move(production.body));
  for (RuleId rule = 0; rule < grammar.rules.size(); ++rule) uses_.emplace_back(Use{.rule = rule}, rule);
}

RuleId RuleVariants::variant(Use use) {
  if (!use.atomic && use.arguments.empty()) return use.rule;
  std::vector<std::uint32_t> key{use.rule, use.atomic ? 1U : 0U};
  std::size_t argument_parts = 0;
  for (const Expr& argument : use.arguments) {
    for_each_expr(argument, [&](const Expr& part) {
      key.insert(key.end(), {part.range.file, part.range.begin, part.range.end});
      ++argument_parts;
    });
  }
  std::vector<Rule>& rules = builder_.grammar().rules;
  const auto [known, added] = known_.try_emplace(std::move(key), rules.size());
  if (!added) return known->second;

  Rule copy = rules[use.rule];
  for (const ProductionId production : copy.productions) copied_ += argument_parts * size_of(written_[production]);
  if (argument_parts > kMaxNesting || copied_ > kMostMacroParts) {
    throw JobError(
        fmt::format("{}: the macro `{}` expands past the limit of 1,000 parts an argument, or 1,000,000 in all",
                    builder_.sources().file(copy.range.file).path, copy.name));
  }
  copy.origin = use.rule;
  copy.productions.clear();
  rules.push_back(std::move(copy));
  uses_.emplace_back(std::move(use), known->second);
  return known->second;
}

void RuleVariants::lower_all(const Lower& lower) {
  Grammar& grammar = builder_.grammar();
  for (std::size_t next = 0; next < uses_.size(); ++next) {
    const auto [use, rule] = std::move(uses_[next]);
    for (const ProductionId origin : std::vector(grammar.rules[use.rule].productions)) {
      Expr body = lower(written_[origin], use, rule);
      if (rule == use.rule) {
        grammar.productions[origin].body = std::move(body);
      } else {
        const ProductionId copy = builder_.add_production(rule, std::move(body), grammar.productions[origin].range);
        grammar.productions[copy].origin = origin;
      }
    }
  }
}

}  // namespace ambilint
