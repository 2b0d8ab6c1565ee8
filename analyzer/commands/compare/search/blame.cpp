#include <fmt/core.h>

#include <cctype>

#include "analyzer/commands/compare/search/difference.h"
#include "analyzer/commands/compare/search/right_sides.h"

namespace ambilint::comparison {
namespace {

using Kind = Edits::Kind;

bool is_word_byte(char byte) { return std::isalnum(static_cast<unsigned char>(byte)) != 0 || byte == '_' || byte < 0; }

/// The part of `range` that is not as in `before`, in whole words; for a deletion, the word beside it.
SourceRange narrowed(SourceRange range, std::string_view text, std::string_view before) {
  std::size_t begin = std::ranges::mismatch(text, before).in1 - text.begin();
  std::size_t end = text.size();
  for (std::size_t other = before.size(); end > begin && other > begin && text[end - 1] == before[other - 1]; --other)
    --end;
  const auto is_blank = [&](std::size_t at) { return text[at] == ' ' || text[at] == '\t' || text[at] == '\n'; };
  while (begin < end && is_blank(begin)) ++begin;
  while (begin < end && is_blank(end - 1)) --end;
  if (begin == end) {
    while (begin > 0 && (begin == text.size() || is_blank(begin))) --begin;
    end = std::min(begin + 1, text.size());
  }
  while (begin > 0 && is_word_byte(text[begin - 1]) && is_word_byte(text[begin])) --begin;
  while (end > 0 && end < text.size() && is_word_byte(text[end - 1]) && is_word_byte(text[end])) ++end;
  return {range.file, static_cast<std::uint32_t>(range.begin + begin), static_cast<std::uint32_t>(range.begin + end)};
}

class Blamer {
 public:
  Blamer(const Difference& difference, const Pairing& pairing)
      : difference_(difference), pairing_(pairing), names_(pairing.names) {}

  [[nodiscard]] Blame run() const {
    const int side = difference_.side;
    std::optional<Blame> found;
    std::array<std::vector<std::uint32_t>, 2> suspects;
    if (difference_.clash) {
      for (const int each : {0, 1}) suspects[each] = by_nearness(each, difference_.clash->nodes[each]);
    } else {
      suspects[side] = by_nearness(side, node_at(side, difference_.runs[1 - side].error_offset));
      if (!difference_.runs[1 - side].cause) found = novel_node(suspects[side], true);
    }
    if (!found) found = recut_lexeme();
    if (!found) found = ranked_token();
    if (!found && !difference_.clash && !difference_.runs[1 - side].cause) found = novel_node(suspects[side], false);
    if (!found) found = edited_node(suspects);
    if (!found) found = edit_near(suspects);
    return found ? *found : at_rule(pairing_.now.grammar().entry_points.front());
  }

 private:
  [[nodiscard]] const Side& side_at(int side) const { return pairing_.from[side].own; }
  [[nodiscard]] const Outline& tree(int side) const { return difference_.runs[side].trees.front(); }
  [[nodiscard]] reports::Location locate(SourceRange range) const {
    return pairing_.now.context().sources.locate(range);
  }
  [[nodiscard]] Kind edit_of(int side, ProductionId id) const { return pairing_.from[side].edits.productions[id]; }

  /// The deepest node that has begun at `offset`, and has not ended before the token there.
  [[nodiscard]] std::uint32_t node_at(int side, std::uint32_t offset) const {
    std::uint32_t found = 0;
    for (std::uint32_t at = 0; !difference_.runs[side].trees.empty() && at < tree(side).size(); ++at) {
      if (!tree(side)[at].is_leaf() && !tree(side)[at].bytes.empty() && tree(side)[at].bytes.begin <= offset)
        found = at;
    }
    return found;
  }

  /// All the inner nodes: `centre`, then those above and below it, then the others.
  [[nodiscard]] std::vector<std::uint32_t> by_nearness(int side, std::uint32_t centre) const {
    if (difference_.runs[side].trees.empty()) return {};
    const Outline& outline = tree(side);
    std::vector<std::uint32_t> nodes;
    for (std::uint32_t at = 0; at < outline.size(); ++at) {
      if (!outline[at].is_leaf()) nodes.push_back(at);
    }
    std::ranges::stable_sort(nodes, {}, [&](std::uint32_t at) {
      const bool is_above = at <= centre && centre < outline[at].after;
      const bool is_below = at > centre && at < outline[centre].after;
      return std::pair(is_above || is_below ? 0 : at < centre ? 1 : 2, at < centre ? centre - at : at - centre);
    });
    return nodes;
  }

  /// A node whose children the other grammar's rule does not allow.
  [[nodiscard]] std::optional<Blame> novel_node(std::span<const std::uint32_t> nodes, bool only_at_error) const {
    const int side = difference_.side;
    const Direction& direction = pairing_.from[side];
    const std::uint32_t offset = difference_.runs[1 - side].error_offset;
    for (const std::uint32_t at : nodes) {
      const Outline::Node& node = tree(side)[at];
      const RuleId rule = direction.own.rule_of(node.production);
      if (edit_of(side, node.production) != Kind::Written || twin_rule(side, rule) == kNone) continue;
      if (only_at_error && (offset + 1 < node.bytes.begin || offset > node.bytes.end + 1)) continue;
      if (!other_allows(direction, rule, children_of(direction, tree(side), at, difference_.runs[side].text)))
        return at_production(side, node.production);
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<Blame> recut_lexeme() const {
    if (pairing_.tokens.by_token || pairing_.from[0].translation.cuts.identical) return std::nullopt;
    const std::string& text = difference_.runs[difference_.side].text;
    const Tokenized old = pairing_.old.workbench().lexer().tokenize(text);
    const Tokenized now = pairing_.now.workbench().lexer().tokenize(text);
    const auto [before, after] = std::ranges::mismatch(old.lexemes, now.lexemes, [&](const Lexeme& a, const Lexeme& b) {
      return a.begin == b.begin && a.end == b.end && pairing_.tokens.partner[0][a.tokens[0]] == b.tokens[0];
    });
    const std::uint32_t begin =
        std::min({before == old.lexemes.end() ? old.error_offset.value_or(kNone) : before->begin,
                  after == now.lexemes.end() ? now.error_offset.value_or(kNone) : after->begin});
    if (begin == kNone) return std::nullopt;
    const std::array<const Lexeme*, 2> read{before != old.lexemes.end() && before->begin == begin ? &*before : nullptr,
                                            after != now.lexemes.end() && after->begin == begin ? &*after : nullptr};
    const auto reading = [&](int side) -> std::string {
      if (read[side] == nullptr) return (side == 0 ? old : now).error_offset == begin ? "no token" : "text to skip";
      return fmt::format("`{}` as {}", text.substr(begin, read[side]->end - begin),
                         side_at(side).grammar().tokens[read[side]->tokens[0]].name);
    };
    const TokenId kept = read[0] == nullptr ? kNone : pairing_.tokens.partner[0][read[0]->tokens[0]];
    const TokenId token =
        read[1] == nullptr || (kept != kNone && read[0]->end > read[1]->end) ? kept : read[1]->tokens[0];
    Blame blame = token != kNone ? at_token(token) : at_rule(pairing_.now.grammar().entry_points.front());
    if (token == kNone) blame.cause = "the lexer";
    blame.note = fmt::format("the lexer now reads {}, where it read {}", reading(1), reading(0));
    return blame;
  }

  [[nodiscard]] std::optional<Blame> ranked_token() const {
    const int side = difference_.side;
    if (difference_.runs[side].trees.empty()) return std::nullopt;
    const std::vector<std::uint32_t>& ranks = pairing_.from[side].edits.tokens;
    const auto suspicion = [&](const Outline::Node& node) {
      if (node.token == kNone || ranks[node.token] == 0) return std::pair(false, 0U);
      return std::pair(!difference_.clash && node.bytes.begin == difference_.runs[1 - side].error_offset,
                       ranks[node.token]);
    };
    const Outline::Node& most = *std::ranges::max_element(tree(side).nodes, {}, suspicion);
    if (suspicion(most).second == 0) return std::nullopt;
    const std::vector<TokenId> moved = moved_with(side == 1 ? most.token : pairing_.tokens.partner[0][most.token]);
    const std::vector<Token>& tokens = pairing_.now.grammar().tokens;
    Blame blame = at_token(moved.front());
    if (const auto& precedence = tokens[moved.front()].precedence) blame.location = locate(precedence->range);
    blame.note = fmt::format("the precedence of `{}`{} changed", blame.symbol,
                             moved.size() > 1 ? " and others on its level" : "");
    return blame;
  }

  /// The new grammar's tokens that shared a level with `token`, and still do: one edit moved them all.
  [[nodiscard]] std::vector<TokenId> moved_with(TokenId token) const {
    const auto levels_of = [&](TokenId id) {
      const TokenId partner = pairing_.tokens.partner[1][id];
      const auto level = [](const Token& each) { return each.precedence ? each.precedence->level : kNone; };
      return std::pair(level(pairing_.now.grammar().tokens[id]),
                       partner == kNone ? kNone : level(pairing_.old.grammar().tokens[partner]));
    };
    std::vector<TokenId> moved;
    const std::vector<std::uint32_t>& ranks = pairing_.from[1].edits.tokens;
    for (TokenId id = 0; id < ranks.size(); ++id) {
      if (id == token || (ranks[id] > 0 && levels_of(id) == levels_of(token))) moved.push_back(id);
    }
    return moved;
  }

  [[nodiscard]] std::optional<Blame> edited_node(const std::array<std::vector<std::uint32_t>, 2>& suspects) const {
    for (std::size_t rank = 0; rank < std::max(suspects[0].size(), suspects[1].size()); ++rank) {
      for (const int side : {1, 0}) {
        if (rank >= suspects[side].size()) continue;
        const ProductionId production = tree(side)[suspects[side][rank]].production;
        if (edit_of(side, production) != Kind::None && twin_rule(side, side_at(side).rule_of(production)) != kNone)
          return at_production(side, production);
      }
    }
    return std::nullopt;
  }

  /// An edit that is in no tree: in a rule that some node has, or that such a rule leads to most directly.
  [[nodiscard]] std::optional<Blame> edit_near(const std::array<std::vector<std::uint32_t>, 2>& suspects) const {
    const Grammar& grammar = pairing_.now.grammar();
    std::vector<RuleId> rules;
    for (const int side : {1, 0}) {
      for (const std::uint32_t node : suspects[side]) {
        const RuleId rule = side_at(side).rule_of(tree(side)[node].production);
        rules.push_back(side == 1 ? rule : twin_rule(0, rule));
      }
    }
    for (const RuleId entry : grammar.entry_points) rules.push_back(grammar.origin_of_rule(entry));
    const automata::Graph uses = rule_uses(grammar);
    std::vector<bool> seen(grammar.rules.size());
    for (std::size_t at = 0; at < rules.size(); ++at) {
      const RuleId rule = rules[at];
      if (rule == kNone || seen[rule]) continue;
      seen[rule] = true;
      for (const auto& [side, own] : {std::pair(1, rule), std::pair(0, twin_rule(1, rule))}) {
        if (own == kNone || grammar.rules[rule].helper) continue;
        for (const ProductionId id : side_at(side).grammar().rules[own].productions) {
          if (edit_of(side, id) != Kind::None) return at_production(side, id);
        }
      }
      rules.insert(rules.end(), uses[rule].begin(), uses[rule].end());
    }
    if (!difference_.clash) return std::nullopt;
    return at_production(1, tree(1)[difference_.clash->nodes[1]].production);
  }

  [[nodiscard]] RuleId twin_rule(int side, RuleId rule) const {
    return names_.rule_with(1 - side, names_.of_rule(side, rule));
  }

  [[nodiscard]] std::set<std::string> parts_of(int side, ProductionId id) const {
    std::set<std::string> parts;
    for_each_expr(side_at(side).grammar().productions[id].body, [&](const Expr& expr) {
      if (expr.literal || expr.kind == ExprKind::Token || expr.kind == ExprKind::Rule)
        parts.insert(names_.text_of(side, expr));
    });
    return parts;
  }

  /// The production of the other side that it was rewritten as, or `kNone`.
  [[nodiscard]] ProductionId rewritten_as(int side, ProductionId id) const {
    const RuleId twin = twin_rule(side, side_at(side).rule_of(id));
    if (twin == kNone) return kNone;
    const std::vector<ProductionId>& candidates = side_at(1 - side).grammar().rules[twin].productions;
    const std::set<std::string> own = parts_of(side, id);
    std::pair<double, ProductionId> best{0.3, candidates.size() == 1 ? candidates.front() : kNone};
    for (const ProductionId candidate : candidates) {
      if (edit_of(1 - side, candidate) != Kind::Written) continue;
      const std::set<std::string> parts = parts_of(1 - side, candidate);
      const auto shared = std::ranges::count_if(parts, [&](const std::string& part) { return own.contains(part); });
      const double likeness = static_cast<double>(shared) / static_cast<double>(1 + std::max(parts.size(), own.size()));
      if (likeness > best.first) best = {likeness, candidate};
    }
    return best.second != kNone && edit_of(1 - side, best.second) == Kind::Written ? best.second : kNone;
  }

  [[nodiscard]] Blame at_production(int side, ProductionId id) const {
    const Kind kind = edit_of(side, id);
    std::array<ProductionId, 2> ids{};
    ids[side] = id;
    ids[1 - side] =
        kind == Kind::Written ? rewritten_as(side, id) : names_.production_with(1 - side, names_.key_of(side, id));
    const auto range_of = [&](int each) { return side_at(each).grammar().productions[ids[each]].range; };
    const auto text_of = [&](int each) { return side_at(each).context().sources.text(range_of(each)); };
    Blame blame = at_rule(side == 1 ? pairing_.now.rule_of(id) : twin_rule(0, pairing_.old.rule_of(id)));
    const int named = ids[1] == kNone ? 0 : 1;
    blame.cause = production_key(side_at(named).grammar(), ids[named]);
    if (ids[1] == kNone) {
      blame.note = fmt::format("`{}` is gone", production_title(pairing_.old.grammar(), id));
    } else {
      const bool is_rewritten = kind == Kind::Written && ids[0] != kNone;
      blame.location = locate(is_rewritten ? narrowed(range_of(1), text_of(1), text_of(0)) : range_of(1));
      if (kind == Kind::Moved) blame.note = "this alternative moved";
      if (kind == Kind::Ranked) blame.note = "the precedence or the marks of this alternative changed";
    }
    return blame;
  }

  [[nodiscard]] Blame at_rule(RuleId rule) const {
    const Rule& named = pairing_.now.grammar().rules[rule];
    return {locate(named.range), named.name, named.name};
  }

  [[nodiscard]] Blame at_token(TokenId token) const {
    const Token& named = pairing_.now.grammar().tokens[token];
    return {locate(named.range), named.name, "token " + named.name};
  }

  const Difference& difference_;
  const Pairing& pairing_;
  const Names& names_;
};

}  // namespace

Blame blame_for(const Difference& difference, const Pairing& pairing) { return Blamer(difference, pairing).run(); }

}  // namespace ambilint::comparison
