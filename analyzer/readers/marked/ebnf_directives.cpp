#include "analyzer/readers/marked/ebnf_directives.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <ranges>
#include <utility>

#include "analyzer/readers/marked/right_edges.h"

namespace ambilint {
namespace {

enum class Side { Left, Right };

/// Adds the uses of `rule` that can be the outermost symbol on that side. True if `expr` can be no symbols at all.
bool collect_edges(Expr& expr, RuleId rule, Side side, std::vector<Expr*>& edges) {
  const auto passes = [&](Expr& child) { return collect_edges(child, rule, side, edges); };
  switch (expr.kind) {
    case ExprKind::Sequence:
      return side == Side::Left ? std::ranges::all_of(expr.children, passes)
                                : std::all_of(expr.children.rbegin(), expr.children.rend(), passes);
    case ExprKind::Choice:
      return std::ranges::count_if(expr.children, passes) > 0;
    case ExprKind::Repeat:
      return passes(expr.children.front()) || expr.min == 0;
    default:
      if (expr.kind == ExprKind::Rule && expr.id == rule) edges.push_back(&expr);
      return false;
  }
}

class Applier {
 public:
  Applier(GrammarBuilder& builder, Disambiguation& disambiguation)
      : builder_(builder), grammar_(builder.grammar()), disambiguation_(disambiguation) {}

  void resolve_marks(const std::vector<Mention>& marks) {
    for (Production& production : grammar_.productions) {
      for_each_expr(production.body, [&](Expr& expr) {
        for (const std::uint32_t mark : std::exchange(expr.barred, {})) {
          if (expr.kind == ExprKind::Rule) {
            disambiguation_.bar_named(expr, marks[mark]);
          } else if (!builder_.lost_text()) {
            builder_.invalid_declaration(
                marks[mark].range,
                fmt::format("only a rule can have a mark, and `{}` is none", grammar_.tokens[expr.id].name),
                grammar_.rules[production.rule].name);
          }
        }
      });
    }
  }

  void apply(const EbnfDirectives::Associative& directive) {
    const bool meant = directive.associativity == Associativity::NonAssociative;
    const std::vector<ProductionId> members = find_all(directive.labels);
    for (const ProductionId member : members) {
      if (directive.associativity != Associativity::Left) bar_at_edge(member, Side::Left, members, meant);
      if (directive.associativity != Associativity::Right) bar_at_edge(member, Side::Right, members, meant);
    }
  }

  void apply(const EbnfDirectives::Table& table) {
    std::vector<ProductionId> looser;
    std::set<ProductionId> on_looser_level;
    std::set<RuleId> rules_on_looser_level;
    bool relates_some = false;
    bool all_known = true;
    for (auto level = table.levels.rbegin(); level != table.levels.rend(); ++level) {
      const std::vector<ProductionId> members = find_all(*level);
      all_known = all_known && members.size() == level->size();
      for (const ProductionId member : members) {
        const Production& production = grammar_.productions[member];
        if (on_looser_level.contains(member)) {
          builder_.invalid_declaration(
              table.range, fmt::format("`{}` stands on two levels of this table", production.label), production.label);
        }
        relates_some = relates_some || rules_on_looser_level.contains(production.rule);
        bar_at_edge(member, Side::Left, looser);
        bar_at_edge(member, Side::Right, looser);
      }
      for (const ProductionId member : members) {
        looser.push_back(member);
        on_looser_level.insert(member);
        rules_on_looser_level.insert(grammar_.productions[member].rule);
      }
    }
    if (table.levels.size() > 1 && all_known && !relates_some) {
      builder_.invalid_declaration(table.range,
                                   "this table has no effect: its levels hold productions of different rules",
                                   table.levels.front().front().text);
    }
  }

  void apply(const EbnfDirectives::Forbid& forbid) {
    Mention label = forbid.parent;
    std::optional<std::size_t> number;
    // In `Exp.2` the number is part of the label.
    const std::size_t dot = label.text.rfind('.');
    const std::string stem = label.text.substr(0, dot);
    if (dot != std::string::npos && (disambiguation_.has_label(stem) || builder_.find_rule(stem) == kNone)) {
      std::from_chars(label.text.data() + dot + 1, label.text.data() + label.text.size(), number.emplace());
      label.text = stem;
    }
    const ProductionId parent = disambiguation_.find(label);
    if (parent == kNone) return;
    std::vector<Expr*> places;
    for_each_expr(grammar_.productions[parent].body, [&](Expr& expr) {
      disambiguation_.spend(1);
      if (expr.kind == ExprKind::Rule) places.push_back(&expr);
    });
    if (!number) {
      for (const Mention& child : forbid.children) forbid_everywhere(label, places, child);
    } else if (*number >= 1 && *number <= places.size()) {
      for (const Mention& child : forbid.children) disambiguation_.bar_named(*places[*number - 1], child);
    } else {
      builder_.invalid_declaration(label.range,
                                   fmt::format("`{}` has no nonterminal number {}; it has {}, counted from 1",
                                               label.text, *number, places.size()),
                                   label.text);
    }
  }

  void apply(const EbnfDirectives::Preference& preference) {
    const ProductionId production = disambiguation_.find(preference.label);
    if (production == kNone) return;
    if (std::exchange(grammar_.productions[production].preference, preference.value) != -preference.value) return;
    builder_.invalid_declaration(preference.label.range,
                                 fmt::format("`{}` is both preferred and avoided", preference.label.text),
                                 preference.label.text);
  }

  void apply(const EbnfDirectives::Grouping& grouping) {
    const std::optional<Expr> open = disambiguation_.token_of(grouping.open);
    const std::optional<Expr> close = disambiguation_.token_of(grouping.close);
    if (!open || !close) return;
    for (const Mention& name : grouping.rules) {
      if (name.text == "*") {
        disambiguation_.spend(grammar_.rules.size());
        for (RuleId rule = 0; rule < grammar_.rules.size(); ++rule) {
          disambiguation_.add_grouping(*open, Expr::rule(rule, name.range), *close, grouping.range);
        }
      } else if (const std::optional<Expr> rule = disambiguation_.declared_symbol(name, ExprKind::Rule)) {
        disambiguation_.add_grouping(*open, *rule, *close, grouping.range);
      }
    }
  }

  void set_loose(const Mention& label) {
    const ProductionId id = disambiguation_.find(label);
    if (id == kNone) return;
    Production& production = grammar_.productions[id];
    std::vector<Expr*> operands;
    collect_edges(production.body, production.rule, Side::Left, operands);
    if (operands.empty()) {
      bans_.loose.insert(id);
      return;
    }
    builder_.invalid_declaration(
        label.range,
        fmt::format("`{}` is no prefix form: it can begin with `{}`", label.text, grammar_.rules[production.rule].name),
        label.text);
  }

  void set_nearest(const Bracket& written) {
    if (std::optional<Expr> token = disambiguation_.token_of(written)) bans_.nearest.push_back(std::move(*token));
  }

  [[nodiscard]] const RightEdgeBans& bans() const { return bans_; }

  void choose_start(const std::vector<Mention>& starts, FileId main_file) {
    if (starts.empty()) {
      const auto first = std::ranges::find(grammar_.productions, main_file,
                                           [](const Production& production) { return production.range.file; });
      if (!grammar_.rules.empty()) grammar_.entry_points = {first == grammar_.productions.end() ? 0 : first->rule};
      return;
    }
    const auto in_main = std::ranges::find(starts, main_file, [](const Mention& start) { return start.range.file; });
    const Mention& chosen = in_main == starts.end() ? starts.front() : *in_main;
    for (const Mention& other : starts) {
      if (other.range.file != chosen.range.file || other.text == chosen.text) continue;
      builder_.invalid_declaration(other.range, fmt::format("the start rule is already `{}`", chosen.text), other.text);
    }
    if (const auto rule = disambiguation_.declared_symbol(chosen, ExprKind::Rule)) grammar_.entry_points = {rule->id};
  }

 private:
  std::vector<ProductionId> find_all(const std::vector<Mention>& labels) {
    std::vector<ProductionId> productions;
    for (const Mention& label : labels) {
      if (const ProductionId found = disambiguation_.find(label); found != kNone) productions.push_back(found);
    }
    return productions;
  }

  /// `meant` if the author asked for inputs to be lost by it.
  void bar_at_edge(ProductionId parent, Side side, const std::vector<ProductionId>& children, bool meant = false) {
    const auto [known, added] = edges_.try_emplace({parent, side});
    Production& production = grammar_.productions[parent];
    if (added) collect_edges(production.body, production.rule, side, known->second);
    for (Expr* edge : known->second) {
      for (const ProductionId child : children) {
        if (meant) {
          disambiguation_.bar(*edge, child);
        } else if (side == Side::Left || !bans_.loose.contains(child)) {
          disambiguation_.bar_by_rank(*edge, child);
        }
      }
    }
  }

  void forbid_everywhere(const Mention& parent, const std::vector<Expr*>& places, const Mention& label) {
    const ProductionId child = disambiguation_.find(label);
    if (child == kNone) return;
    for (Expr* place : places) disambiguation_.bar(*place, child);
    const RuleId rule = grammar_.productions[child].rule;
    if (std::ranges::find(places, rule, &Expr::id) != places.end()) return;
    builder_.invalid_declaration(label.range,
                                 fmt::format("`{}` is a production of `{}`, which `{}` does not use", label.text,
                                             grammar_.rules[rule].name, parent.text),
                                 label.text);
  }

  GrammarBuilder& builder_;
  Grammar& grammar_;
  Disambiguation& disambiguation_;
  std::map<std::pair<ProductionId, Side>, std::vector<Expr*>> edges_;
  RightEdgeBans bans_;
};

}  // namespace

void apply_directives(const EbnfDirectives& directives, FileId main_file, GrammarBuilder& builder,
                      Disambiguation& disambiguation) {
  Applier applier(builder, disambiguation);
  applier.choose_start(directives.starts, main_file);
  applier.resolve_marks(directives.marks);
  for (const Mention& label : directives.loose) applier.set_loose(label);
  for (const Bracket& token : directives.nearest) applier.set_nearest(token);
  for (const auto& directive : directives.associatives) applier.apply(directive);
  for (const auto& directive : directives.tables) applier.apply(directive);
  for (const auto& directive : directives.forbids) applier.apply(directive);
  for (const auto& directive : directives.preferences) applier.apply(directive);
  // Last, since more productions move the expressions that the others point to.
  for (const auto& directive : directives.groupings) applier.apply(directive);
  disambiguation.finish();
  apply_bans(applier.bans(), builder, disambiguation);
}

}  // namespace ambilint
