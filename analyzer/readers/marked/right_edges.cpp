#include "analyzer/readers/marked/right_edges.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "analyzer/readers/marked/positions.h"
#include "analyzer/source/source.h"
#include "automata/graph.h"

namespace ambilint {
namespace {

/// A token of `%nearest`, or a production of `%loose`.
struct Ban {
  bool is_token;
  std::uint32_t id;
  auto operator<=>(const Ban&) const = default;
};
using Bans = std::set<Ban>;

/// Where all the productions of one rule can be after some sequence of symbols.
using Progress = std::set<std::pair<ProductionId, std::uint32_t>>;

/// One production's positions, told apart by what the rule's other productions make of the same symbols.
struct Walk {
  struct State {
    std::uint32_t position;
    std::vector<std::uint32_t> next;
    Bans could_take;  ///< the tokens of `%nearest` with which the rule could go on
  };
  std::vector<State> states;
};

class EdgeVariants {
 public:
  EdgeVariants(const RightEdgeBans& bans, GrammarBuilder& builder, Disambiguation& limit)
      : bans_(bans), builder_(builder), grammar_(builder.grammar()), limit_(limit), written_(grammar_.productions) {
    for (const Production& production : written_) positions_.emplace_back(production.body, limit);
    for (const Expr& token : bans.nearest) nearest_.insert(token.id);
    for (const Rule& rule : grammar_.rules) openers_.push_back(opener_of(rule));
    for (ProductionId id = 0; id < written_.size(); ++id) walks_.push_back(walk_of(id));
    find_endings();
  }

  void apply() {
    for (ProductionId id = 0; id < written_.size(); ++id) pending_.emplace_back(id, Bans());
    while (!pending_.empty()) {
      const auto [id, bans] = std::move(pending_.back());
      pending_.pop_back();
      Expr body = body_under(grammar_.origin_of(id), bans);
      grammar_.productions[id].body = std::move(body);
    }
    for (const Expr& token : bans_.nearest) {
      if (effective_.contains({true, token.id}) || builder_.lost_text()) continue;
      const std::string& name = grammar_.tokens[token.id].name;
      builder_
          .invalid_declaration(token.range,
                               fmt::format("this has no effect: nothing before {0} can end in a form that could take "
                                           "{0} itself",
                                           name),
                               name)
          .help = {
          fmt::format("`%nearest` is for a part that may be left out, as in `\"if\" E S ({} S)?`; an "
                      "operator needs `%left` or `%right`",
                      name)};
    }
  }

 private:
  /// The token that every production of `rule` begins with, or none.
  [[nodiscard]] TokenId opener_of(const Rule& rule) const {
    std::set<TokenId> first;
    for (const ProductionId id : rule.productions) {
      const Positions& positions = positions_[id];
      if (positions.can_end[0]) return kNone;
      for (const std::uint32_t position : positions.next[0]) {
        first.insert(positions.symbols[position]->kind == ExprKind::Token ? positions.symbols[position]->id : kNone);
      }
    }
    return first.size() == 1 ? *first.begin() : kNone;
  }

  /// What may not end the operand before `symbol`.
  [[nodiscard]] Bans bans_before(const Expr& symbol) const {
    const TokenId token = symbol.kind == ExprKind::Token ? symbol.id : openers_[symbol.id];
    return nearest_.contains(token) ? Bans{{true, token}} : Bans();
  }

  template <class Visit>
  void for_each_step(const Progress& progress, const Visit& visit) {
    for (const auto& [production, position] : progress) {
      limit_.spend(1 + positions_[production].next[position].size());
      for (const std::uint32_t next : positions_[production].next[position]) {
        visit(production, next, *positions_[production].symbols[next]);
      }
    }
  }

  Walk walk_of(ProductionId id) {
    Progress start;
    if (!nearest_.empty() && !written_[id].grouping) {
      for (const ProductionId sibling : grammar_.rules[written_[id].rule].productions) start.emplace(sibling, 0);
    }
    Walk walk{{{0}}};
    std::map<std::pair<std::uint32_t, Progress>, std::uint32_t> numbers;
    std::vector<const Progress*> progress{&start};
    for (std::uint32_t at = 0; at < walk.states.size(); ++at) {
      for_each_step(*progress[at], [&](ProductionId, std::uint32_t, const Expr& symbol) {
        walk.states[at].could_take.merge(bans_before(symbol));
      });
      for (const std::uint32_t position : positions_[id].next[walk.states[at].position]) {
        const Expr& read = *positions_[id].symbols[position];
        Progress after;
        for_each_step(*progress[at], [&](ProductionId production, std::uint32_t next, const Expr& symbol) {
          if (symbol.kind == read.kind && symbol.id == read.id) after.emplace(production, next);
        });
        const auto [known, added] = numbers.try_emplace({position, std::move(after)}, walk.states.size());
        walk.states[at].next.push_back(known->second);
        if (!added) continue;
        walk.states.push_back({position});
        progress.push_back(&known->first.second);
      }
    }
    return walk;
  }

  void find_endings() {
    automata::Graph ends_of(grammar_.rules.size());
    std::map<Ban, std::vector<RuleId>> owners;
    for (const ProductionId id : bans_.loose) owners[{false, id}].push_back(written_[id].rule);
    for (ProductionId id = 0; id < written_.size(); ++id) {
      for (const Walk::State& state : walks_[id].states) {
        if (!positions_[id].can_end[state.position]) continue;
        for (const Ban& ban : state.could_take) owners[ban].push_back(written_[id].rule);
        const Expr* last = positions_[id].symbols[state.position];
        if (last != nullptr && last->kind == ExprKind::Rule) ends_of[last->id].push_back(written_[id].rule);
      }
    }
    for (const auto& [ban, rules] : owners) {
      limit_.spend(written_.size());
      can_end_in_[ban] = automata::reachable_from(ends_of, rules);
    }
  }

  RuleId variant_of(RuleId rule, Bans bans) {
    std::erase_if(bans, [&](const Ban& ban) { return !can_end_in_.contains(ban) || !can_end_in_[ban][rule]; });
    if (bans.empty()) return rule;
    const auto [known, added] = variants_.try_emplace({rule, bans}, grammar_.rules.size());
    if (!added) return known->second;
    effective_.insert(bans.begin(), bans.end());
    Rule variant = grammar_.rules[rule];
    variant.origin = rule;
    for (ProductionId& id : variant.productions) {
      if (grammar_.productions.size() >= kMaxProductions) {
        throw JobError(fmt::format("{} is past the limit of 100,000 productions for its `%nearest` and `%loose`",
                                   builder_.sources().file(0).path));
      }
      Production& copy = grammar_.productions.emplace_back(written_[id]);
      copy.rule = known->second;
      copy.origin = id;
      id = grammar_.productions.size() - 1;
      pending_.emplace_back(id, bans);
    }
    grammar_.rules.push_back(std::move(variant));
    return known->second;
  }

  /// `symbol`, which is not to end in `bans`, with its marks carried over.
  Expr restricted(Expr symbol, Bans bans) {
    if (symbol.kind != ExprKind::Rule) return symbol;
    limit_.spend(1 + symbol.barred.size());
    for (const ProductionId child : symbol.ranked) {
      if (bans_.loose.contains(child)) bans.insert({false, child});
    }
    const RuleId rule = symbol.id;
    symbol.id = variant_of(rule, std::move(bans));
    const std::vector<ProductionId>& own = grammar_.rules[rule].productions;
    for (std::vector<ProductionId>* marks : {&symbol.barred, &symbol.ranked}) {
      for (ProductionId& child : *marks) {
        child = grammar_.rules[symbol.id].productions[std::ranges::lower_bound(own, child) - own.begin()];
      }
    }
    return symbol;
  }

  Expr body_under(ProductionId id, const Bans& bans) {
    const Production& production = written_[id];
    if (bans.contains({false, id})) return Expr::choice({}, production.range);
    if (production.grouping) return production.body;
    const Positions& positions = positions_[id];
    const std::vector<Walk::State>& states = walks_[id].states;
    ExprGraph graph(production.body.range);
    // The body keeps its shape unless one symbol needs two variants, or one way to end is banned.
    bool keeps_shape = true;
    std::map<std::uint32_t, Expr> in_place;
    for (std::uint32_t at = 0; at < states.size(); ++at) {
      const std::uint32_t position = states[at].position;
      const auto leave = [&](std::uint32_t target, const Bans& here) {
        if (position == 0) return graph.add(at, target, Expr::sequence({}, production.body.range));
        Expr symbol = restricted(*positions.symbols[position], here);
        keeps_shape = in_place.try_emplace(position, symbol).first->second.id == symbol.id && keeps_shape;
        graph.add(at, target, std::move(symbol));
      };
      for (const std::uint32_t next : states[at].next)
        leave(next, bans_before(*positions.symbols[states[next].position]));
      if (!positions.can_end[position]) continue;
      if (std::ranges::find_first_of(bans, states[at].could_take) == bans.end()) {
        leave(kNone, bans);
      } else {
        keeps_shape = false;
      }
    }
    if (!keeps_shape) return std::move(graph).expression(limit_);
    Expr body = production.body;
    std::uint32_t position = 0;
    for_each_expr(body, [&](Expr& expr) {
      if (expr.kind == ExprKind::Rule || expr.kind == ExprKind::Token) expr = in_place.at(++position);
    });
    return body;
  }

  const RightEdgeBans& bans_;
  GrammarBuilder& builder_;
  Grammar& grammar_;
  Disambiguation& limit_;
  const std::vector<Production> written_;
  std::vector<Positions> positions_;
  std::set<TokenId> nearest_;
  std::vector<TokenId> openers_;
  std::vector<Walk> walks_;
  std::map<Ban, std::vector<bool>> can_end_in_;  ///< by rule
  std::map<std::pair<RuleId, Bans>, RuleId> variants_;
  std::vector<std::pair<ProductionId, Bans>> pending_;
  Bans effective_;
};

}  // namespace

void apply_bans(const RightEdgeBans& bans, GrammarBuilder& builder, Disambiguation& disambiguation) {
  if (!bans.nearest.empty() || !bans.loose.empty()) EdgeVariants(bans, builder, disambiguation).apply();
}

}  // namespace ambilint
