#include "analyzer/readers/marked/disambiguation.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "analyzer/source/source.h"

namespace ambilint {
namespace {

constexpr std::size_t kMaxMarks = 20'000'000;

}  // namespace

void Disambiguation::set_label(ProductionId production, const Mention& label) {
  Production& labelled = builder_.grammar().productions[production];
  labelled.label = label.text;
  labelled.labelled = true;
  labelled.label_range = label.range;
  const auto [earlier, added] = labels_.try_emplace(label.text, production);
  if (added) return label_names_.push_back(earlier->first);
  const Production& first = builder_.grammar().productions[earlier->second];
  builder_
      .invalid_declaration(label.range, fmt::format("the label `{}` is used twice", label.text),
                           builder_.grammar().rules[labelled.rule].name)
      .related.push_back({"it is first used here", builder_.sources().locate(first.label_range)});
}

ProductionId Disambiguation::find(const Mention& label) {
  if (const auto known = labels_.find(label.text); known != labels_.end()) return known->second;
  const std::size_t dot = label.text.find('.');
  const RuleId rule = builder_.find_rule(std::string_view(label.text).substr(0, dot));
  if (rule != kNone && dot != std::string::npos) {
    std::size_t number = 0;
    std::from_chars(label.text.data() + dot + 1, label.text.data() + label.text.size(), number);
    const std::vector<ProductionId>& alternatives = builder_.grammar().rules[rule].productions;
    if (number >= 1 && number <= alternatives.size()) return alternatives[number - 1];
  }
  // The label may well stand in text that could not be read.
  if (builder_.lost_text()) return kNone;
  builder_.invalid_declaration(
      label.range,
      fmt::format("no production has the label `{}`{}", label.text, builder_.suggestion(label.text, label_names_)),
      label.text);
  return kNone;
}

void Disambiguation::spend(std::size_t marks) {
  marks_ += marks;
  if (marks_ > kMaxMarks) {
    throw JobError(
        fmt::format("the declarations of {} are past the limit of 20,000,000 marks", builder_.sources().file(0).path));
  }
}

void Disambiguation::bar(Expr& place, ProductionId child) {
  spend(1);
  if (builder_.grammar().productions[child].rule == place.id) place.barred.push_back(child);
}

void Disambiguation::bar_by_rank(Expr& place, ProductionId child) {
  spend(1);
  if (builder_.grammar().productions[child].rule == place.id) place.ranked.push_back(child);
}

void Disambiguation::bar_named(Expr& place, const Mention& child) {
  const ProductionId production = find(child);
  if (production == kNone) return;
  const Grammar& grammar = builder_.grammar();
  const RuleId rule = grammar.productions[production].rule;
  if (rule == place.id) return bar(place, production);
  builder_.invalid_declaration(child.range,
                               fmt::format("`{}` is a production of `{}`, so it could never stand where `{}` does",
                                           child.text, grammar.rules[rule].name, grammar.rules[place.id].name),
                               child.text);
}

void Disambiguation::add_grouping(const Expr& open, const Expr& rule, const Expr& close, SourceRange declaration) {
  if (!groupings_.emplace(open.id, rule.id, close.id).second) return;
  if (groupings_.size() > kMaxProductions) {
    throw JobError(fmt::format("{} is past the limit of 100,000 productions for its groupings",
                               builder_.sources().file(declaration.file).path));
  }
  Grammar& grammar = builder_.grammar();
  grammar.rules[rule.id].productions.push_back(grammar.productions.size());
  grammar.productions.push_back({.rule = rule.id,
                                 .label = fmt::format("{} {} {}", grammar.tokens[open.id].name,
                                                      grammar.rules[rule.id].name, grammar.tokens[close.id].name),
                                 .body = Expr::sequence({open, rule, close}, declaration),
                                 .range = declaration,
                                 .label_range = declaration,
                                 .grouping = true});
}

std::optional<Expr> Disambiguation::declared_symbol(const Mention& name, ExprKind kind) {
  const bool wants_rule = kind == ExprKind::Rule;
  const RuleId rule = builder_.find_rule(name.text);
  const TokenId token = builder_.find_token(name.text);
  if (wants_rule && rule != kNone) return Expr::rule(rule, name.range);
  if (!wants_rule && token != kNone) return Expr::token(token, name.range);
  if (builder_.lost_text()) return std::nullopt;
  if (rule_names_.empty()) {
    for (const Rule& known : builder_.grammar().rules) rule_names_.push_back(known.name);
  }
  builder_.invalid_declaration(
      name.range,
      wants_rule ? fmt::format("there is no rule `{}`{}", name.text, builder_.suggestion(name.text, rule_names_))
                 : fmt::format("there is no token `{}`", name.text),
      name.text);
  return std::nullopt;
}

void Disambiguation::finish() {
  for (Production& production : builder_.grammar().productions) {
    for_each_expr(production.body, [](Expr& expr) {
      const auto tidy = [](std::vector<ProductionId>& marks) {
        std::ranges::sort(marks);
        marks.erase(std::ranges::unique(marks).begin(), marks.end());
      };
      tidy(expr.barred);
      if (expr.ranked.empty()) return;
      tidy(expr.ranked);
      std::erase_if(expr.ranked, [&](ProductionId child) { return std::ranges::binary_search(expr.barred, child); });
      expr.barred.insert(expr.barred.end(), expr.ranked.begin(), expr.ranked.end());
      tidy(expr.barred);
    });
  }
}

}  // namespace ambilint
