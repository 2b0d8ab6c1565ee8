#include "analyzer/readers/lark/plain_form.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "analyzer/readers/lark/expansions.h"

namespace ambilint::lark {
namespace {

constexpr std::uint64_t kSymbolsOfPlainRules = 1'000'000;
constexpr std::size_t kMostPlainAlternatives = 20'000;

template <class Item>
void keep_first_of_each(std::vector<Item>& items) {
  std::set<Item> seen;
  std::erase_if(items, [&](const Item& item) { return !seen.insert(item).second; });
}

bool is_placeholder(const PlainRules::Part& part) { return part.id == kNone; }

}  // namespace

PlainForm::PlainForm(const std::vector<WrittenRule>& written, GrammarBuilder& builder)
    : builder_(builder), budget_(kSymbolsOfPlainRules) {
  plain_.rules.resize(written.size());
  for (RuleId rule = 0; rule < written.size(); ++rule) add_rule(rule, written[rule]);
  std::size_t count = 0;
  for (const auto& alternatives : plain_.rules) count += alternatives.size();
  whole_ = whole_ && !budget_.exhausted() && count <= kMostPlainAlternatives;
}

void PlainForm::add_rule(RuleId rule, const WrittenRule& written) {
  struct First {
    std::size_t place;
    Sequence with_placeholders;
    std::string_view alias;
  };
  keeps_tokens_ = written.keeps_tokens;
  std::map<Sequence, First> firsts;
  std::vector<PlainRules::Alternative> alternatives;
  bool reported = false;
  for (const WrittenRule::Alternative& alternative : written.alternatives) {
    for (const Sequence& sequence : expand(alternative.body)) {
      Sequence parts = sequence;
      std::erase_if(parts, is_placeholder);
      const auto [found, is_new] = firsts.try_emplace(parts, First{alternatives.size(), sequence, alternative.alias});
      if (is_new) alternatives.push_back({parts});
      const First& first = found->second;
      alternatives[first.place].production = std::min(alternatives[first.place].production, alternative.production);
      const bool by_alias = first.alias != alternative.alias;
      if (parts.empty() || (!by_alias && first.with_placeholders == sequence)) continue;
      // The model has both of those with two aliases.
      whole_ = whole_ && !by_alias;
      if (!std::exchange(reported, true)) report_twice(rule, alternative.range, by_alias);
    }
  }
  std::erase_if(alternatives, [](const PlainRules::Alternative& one) { return one.production == kNone; });
  plain_.rules[rule] = std::move(alternatives);
}

void PlainForm::report_twice(RuleId rule, SourceRange range, bool by_alias) {
  const std::string name = builder_.grammar().rules[rule].name;
  const std::string_view reason =
      by_alias ? "one sequence has two aliases" : "it cannot tell which part in `[ ]` is missing";
  builder_
      .report("invalid-declaration", reports::Level::Error, range,
              fmt::format("Lark refuses `{}` as defined twice: {}", name, reason), name)
      .help.emplace_back(by_alias ? "keep the sequence in one of the alternatives"
                                  : "write `x?` for `[x]`, or nest the brackets, as in `[a [b]]`");
}

PlainForm::Sequences PlainForm::product(const Sequences& firsts, const Sequences& seconds) {
  Sequences all;
  for (const Sequence& first : firsts) {
    for (const Sequence& second : seconds) {
      if (!budget_.spend(1 + first.size() + second.size())) return {};
      Sequence& both = all.emplace_back(first);
      both.insert(both.end(), second.begin(), second.end());
    }
  }
  keep_first_of_each(all);
  return all;
}

PlainForm::Sequences PlainForm::expand(const Expr& expr) {
  if (expr.kind == ExprKind::Token || expr.kind == ExprKind::Rule) return {{{expr.kind == ExprKind::Token, expr.id}}};
  if (expr.kind == ExprKind::Repeat) return expand_repeat(expr);
  Sequences all(expr.kind == ExprKind::Sequence ? 1 : 0);
  for (const Expr& child : expr.children) {
    const Sequences part = expand(child);
    if (expr.kind == ExprKind::Sequence) all = product(all, part);
    if (expr.kind == ExprKind::Choice) all.insert(all.end(), part.begin(), part.end());
  }
  return all;
}

PlainForm::Sequences PlainForm::expand_repeat(const Expr& repeat) {
  if (repeat.max == kUnbounded) {
    Sequences all{{loop(repeat)}};
    if (repeat.min == 0) all.emplace_back();
    return all;
  }
  if (repeat.max >= kLongCount) {
    whole_ = false;
    return {};
  }
  Sequences once = expand(repeat.children[0]);
  if (is_bracketed(repeat) || builder_.sources().text(repeat.range).ends_with('?')) {
    once.emplace_back(is_bracketed(repeat) ? children_in_tree(repeat.children[0]) : 0);
    return once;
  }
  Sequences all;
  Sequences joined(1);
  for (std::uint32_t count = 0; count <= repeat.max; ++count) {
    if (count > 0) joined = product(joined, once);
    if (count >= repeat.min) all.insert(all.end(), joined.begin(), joined.end());
  }
  return all;
}

PlainRules::Part PlainForm::loop(const Expr& repeat) {
  const Expr& repeated = repeat.children[0];
  // Lark compares them as they are written, so `(x)+` is not `x+`.
  std::vector<std::uint32_t> shape{builder_.sources().text(repeat.range).starts_with('(') ? 1U : 0U};
  for_each_expr(repeated, [&](const Expr& part) {
    shape.insert(shape.end(), {static_cast<std::uint32_t>(part.kind), part.id, part.min, part.max,
                               static_cast<std::uint32_t>(part.children.size()), is_bracketed(part) ? 1U : 0U});
  });
  budget_.spend(shape.size() / 6);
  if (const auto known = loop_ids_.find(shape); known != loop_ids_.end()) return {false, known->second};
  Sequences once = expand(repeated);
  for (Sequence& sequence : once) std::erase_if(sequence, is_placeholder);
  const PlainRules::Part self{false, static_cast<std::uint32_t>(plain_.rules.size())};
  const Sequences again = product({{self}}, once);
  once.insert(once.end(), again.begin(), again.end());
  keep_first_of_each(once);
  std::vector<PlainRules::Alternative>& alternatives = plain_.rules.emplace_back();
  alternatives.reserve(once.size());
  for (Sequence& sequence : once) alternatives.push_back({std::move(sequence)});
  loop_ids_[std::move(shape)] = self.id;
  loops_.push_back(repeat.range);
  return self;
}

bool PlainForm::is_bracketed(const Expr& expr) const {
  return expr.kind == ExprKind::Repeat && builder_.sources().text(expr.range).ends_with(']');
}

std::size_t PlainForm::children_in_tree(const Expr& expr) const {
  const Grammar& grammar = builder_.grammar();
  if (expr.kind == ExprKind::Rule) return grammar.rules[expr.id].name.starts_with('_') ? 0 : 1;
  if (expr.kind == ExprKind::Token) {
    const auto is_string = [](std::string_view text) {
      return text.starts_with('"') && text.find("\"..\"", 1) == std::string_view::npos;
    };
    const std::string_view written = builder_.sources().text(expr.range);
    const std::string& name = grammar.tokens[expr.id].name;
    const bool dropped = is_string(written) || is_string(name) || (name.starts_with('_') && !written.starts_with('/'));
    return dropped && !keeps_tokens_ ? 0 : 1;
  }
  if (expr.kind == ExprKind::Repeat) return expr.max == kUnbounded ? 0 : expr.max * children_in_tree(expr.children[0]);
  std::size_t count = 0;
  for (const Expr& child : expr.children) {
    count = expr.kind == ExprKind::Choice ? std::max(count, children_in_tree(child)) : count + children_in_tree(child);
  }
  return count;
}

void PlainForm::replace_productions() {
  Grammar& grammar = builder_.grammar();
  const std::size_t first_loop = grammar.rules.size();
  for (const SourceRange range : loops_) {
    std::string name;
    for (const char byte : builder_.sources().text(range)) {
      const bool blank = static_cast<unsigned char>(byte) <= ' ';
      if (!blank || !name.ends_with(' ')) name += blank ? ' ' : byte;
    }
    name.back() = '+';
    builder_.add_helper_rule(std::move(name), range);
  }
  std::vector<bool> replaced(grammar.productions.size());
  for (RuleId rule = 0; rule < plain_.rules.size(); ++rule) {
    for (const auto& [parts, written] : plain_.rules[rule]) {
      const SourceRange range = written == kNone ? loops_[rule - first_loop] : grammar.productions[written].range;
      std::vector<Expr> symbols;
      symbols.reserve(parts.size());
      for (const auto& [is_token, id] : parts)
        symbols.push_back(is_token ? Expr::token(id, range) : Expr::rule(id, range));
      Expr body = Expr::sequence(std::move(symbols), range);
      if (written != kNone && !replaced[written]) {
        replaced[written] = true;
        grammar.productions[written].body = std::move(body);
        continue;
      }
      const ProductionId id = builder_.add_production(rule, {}, range);
      Production& production = grammar.productions[id];
      if (written != kNone) production = grammar.productions[written];
      production.origin = written;
      production.body = std::move(body);
      if (written != kNone) continue;
      production.label = grammar.rules[rule].name;
      production.labelled = true;
    }
  }
}

}  // namespace ambilint::lark
