// The model of a specification without tokens. A difference is over strings, so its operands are written out in full.
#include <algorithm>
#include <array>

#include "analyzer/grammar/grammar.h"
#include "analyzer/readers/specification/inliner.h"
#include "analyzer/readers/specification/specification.h"

namespace ambilint {
namespace {

bool contains(const Expr& expr, ExprKind kind) {
  bool found = false;
  for_each_expr(expr, [&](const Expr& part) { found = found || part.kind == kind; });
  return found;
}

class Lowering {
 public:
  Lowering(Grammar& grammar, const Sources& sources) : grammar_(grammar), sources_(sources), inliner_(grammar) {}

  /// Rules that nothing uses and that only match blanks say what may stand between other things.
  void choose_entry_points() {
    const std::vector<RuleId> outermost = outermost_rules(grammar_);
    std::vector<RuleId> others;
    std::ranges::copy_if(outermost, std::back_inserter(others), [&](RuleId rule) { return !is_white_space(rule); });
    grammar_.entry_points = others.empty() ? outermost : others;
    for (const RuleId rule : outermost) {
      grammar_.rules[rule].lexical = !std::ranges::binary_search(grammar_.entry_points, rule);
    }
  }

  void lower_bodies() {
    // The inliner reads the bodies as written, so none is replaced until all are done.
    std::vector<std::pair<ProductionId, Expr>> lowered;
    for (ProductionId id = 0; id < grammar_.productions.size(); ++id) {
      const Expr& body = grammar_.productions[id].body;
      if (std::ranges::any_of(kLowered, [&](ExprKind kind) { return contains(body, kind); })) {
        lower(lowered.emplace_back(id, body).second, id);
      }
    }
    for (auto& [id, body] : lowered) grammar_.productions[id].body = std::move(body);
    // They are still in use, though no body mentions them now.
    for (const RuleId rule : written_out_) grammar_.rules[rule].lexical = true;
  }

 private:
  static constexpr std::array kLowered = {ExprKind::Difference, ExprKind::And, ExprKind::Not, ExprKind::Opaque};

  bool is_white_space(RuleId rule) {
    static const automata::CharSet blanks = *automata::CharSet::posix_class("space");
    const std::optional<Expr> strings = Inliner(grammar_, kBlankRuleSize).strings_of(Expr::rule(rule, {}));
    bool only_blanks = strings && contains(*strings, ExprKind::Chars);
    if (only_blanks) for_each_expr(*strings, [&](const Expr& part) { only_blanks &= (part.chars - blanks).empty(); });
    return only_blanks;
  }

  void lower(Expr& expr, ProductionId production) {
    while (expr.kind == ExprKind::Difference || expr.kind == ExprKind::And || expr.kind == ExprKind::Not) {
      if (expr.kind == ExprKind::Difference && write_out(expr)) return;
      over_approximate(expr, production, grammar_);
    }
    if (expr.kind == ExprKind::Opaque) {
      expr = token_for_prose(expr, grammar_.productions[production].rule, grammar_, prose_, sources_);
    }
    for (Expr& child : expr.children) lower(child, production);
  }

  bool write_out(Expr& difference) {
    std::optional<Expr> strings = inliner_.strings_of(difference);
    if (!strings || contains(*strings, ExprKind::And) || contains(*strings, ExprKind::Not) ||
        !inliner_.has_one_tree_a_string(difference)) {
      return false;
    }
    for_each_expr(difference, [&](const Expr& part) {
      if (part.kind == ExprKind::Rule) written_out_.push_back(part.id);
    });
    difference = std::move(*strings);
    return true;
  }

  static constexpr std::uint64_t kBlankRuleSize = 100;
  Grammar& grammar_;
  const Sources& sources_;
  Inliner inliner_;
  std::map<std::string, TokenId> prose_;
  std::vector<RuleId> written_out_;
};

}  // namespace

ReadResult over_characters(ReadResult written, const Sources& sources) {
  Lowering lowering(written.grammar, sources);
  lowering.choose_entry_points();
  lowering.lower_bodies();
  return written;
}

}  // namespace ambilint
