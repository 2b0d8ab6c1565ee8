#include "analyzer/grouper/lowering.h"

#include <functional>
#include <map>
#include <utility>

#include "analyzer/grammar/grammar.h"
#include "automata/interner.h"

namespace ambilint::grouper {
namespace {

using automata::Budget;

constexpr std::uint64_t kStepsPerProduction = 40;

/// A label at the top, with the variants of its operands. A group's inside is its `right`.
struct Alternative {
  Label label;
  std::uint32_t left = kNone;
  std::uint32_t right = kNone;
};
/// The first is the root's.
using Variants = std::vector<std::vector<Alternative>>;

/// For each operator, the first that is the same neighbour on that side: it has the same set and the same binds.
std::vector<Label> first_alike(const GrouperSpec& spec, bool before) {
  automata::ListInterner kinds;
  std::vector<Label> firsts;
  std::vector<Label> alike;
  for (Label label = 0; label < spec.group(); ++label) {
    const LabelSet& set = (before ? spec.operators[label].right : spec.operators[label].left).labels;
    std::vector<std::uint32_t> kind(set.begin(), set.end());
    for (Label other = 0; other < spec.group(); ++other) {
      if (!(before ? spec.operators[other].has_left : spec.operators[other].has_right)) continue;
      kind.push_back(static_cast<std::uint32_t>(before ? spec.bind(label, other) : spec.bind(other, label)));
    }
    const auto [id, added] = kinds.intern(kind);
    if (added) firsts.push_back(label);
    alike.push_back(firsts[id]);
  }
  return alike;
}

Variants variants_by_setting(const GrouperSpec& spec, Budget& budget) {
  if (!budget.spend(spec.binds.size())) return {};
  const std::vector<Label> before = first_alike(spec, true);
  const std::vector<Label> after = first_alike(spec, false);
  automata::TupleInterner<3> settings;
  const auto id_of = [&](const Setting& setting) {
    return settings.intern({setting.before, setting.after, static_cast<std::uint32_t>(setting.owner)}).first;
  };
  id_of({});
  Variants variants;
  while (variants.size() < settings.size() && budget.spend(2 * spec.group())) {
    const auto [first, second, owner] = settings[variants.size()];
    const Setting setting = {first, second, static_cast<Setting::Owner>(owner)};
    std::vector<Alternative>& alternatives = variants.emplace_back();
    for (Label label = 0; label < spec.group(); ++label) {
      if (!spec.admits(setting, label)) continue;
      Alternative& alternative = alternatives.emplace_back(Alternative{label});
      if (spec.operators[label].has_left) alternative.left = id_of(setting.left_of(after[label]));
      if (spec.operators[label].has_right) alternative.right = id_of(setting.right_of(before[label]));
    }
    if (spec.admits(setting, spec.group())) alternatives.push_back({spec.group(), kNone, 0});
  }
  return variants;
}

void drop_unproductive(Variants& variants, Budget& budget) {
  std::vector<bool> productive(variants.size());
  const auto has_a_tree = [&](const Alternative& alternative) {
    return (alternative.left == kNone || productive[alternative.left]) &&
           (alternative.right == kNone || productive[alternative.right]);
  };
  for (bool changed = true; std::exchange(changed, false) && budget.spend(variants.size());) {
    for (std::size_t id = 0; id < variants.size(); ++id) {
      if (productive[id]) continue;
      budget.spend(variants[id].size() / 8);
      if (std::ranges::any_of(variants[id], has_a_tree)) productive[id] = changed = true;
    }
  }
  for (std::vector<Alternative>& alternatives : variants) std::erase_if(alternatives, std::not_fn(has_a_tree));
}

/// Moore's algorithm. What the root does not reach is left out.
Variants merge_alike(const Variants& variants, Budget& budget) {
  std::vector<std::uint32_t> blocks(variants.size());
  for (std::uint32_t count = 1; !budget.exhausted();) {
    automata::ListInterner signatures;
    std::vector<std::uint32_t> finer;
    std::vector<std::uint32_t> signature;
    for (const std::vector<Alternative>& alternatives : variants) {
      signature.clear();
      for (const auto& [label, left, right] : alternatives) {
        signature.insert(signature.end(),
                         {label, left == kNone ? 0 : blocks[left], right == kNone ? 0 : blocks[right]});
      }
      budget.spend(1 + alternatives.size() / 4);
      finer.push_back(signatures.intern(signature).first);
    }
    blocks = std::move(finer);
    if (std::exchange(count, signatures.size()) == signatures.size()) break;
  }
  std::vector<std::uint32_t> merged_id(variants.size(), kNone);
  Variants merged;
  const auto id_of = [&](std::uint32_t variant) {
    if (variant == kNone) return kNone;
    if (merged_id[blocks[variant]] == kNone) {
      merged_id[blocks[variant]] = merged.size();
      merged.push_back(variants[variant]);
    }
    return merged_id[blocks[variant]];
  };
  id_of(0);
  for (std::size_t id = 0; id < merged.size(); ++id) {
    std::vector<Alternative> alternatives = merged[id];
    for (Alternative& alternative : alternatives) {
      alternative = {alternative.label, id_of(alternative.left), id_of(alternative.right)};
    }
    merged[id] = std::move(alternatives);
  }
  return merged;
}

/// Rule 0 holds the origins and is reached by nothing. Variant `n` is rule `n + 1`.
class Writer {
 public:
  explicit Writer(const GrouperSpec& spec) : spec_(spec) {}

  Grammar write(const Variants& variants) && {
    grammar_.rules.resize(variants.size() + 1, {.name = std::string(kGrouperRule), .origin = 0});
    grammar_.rules.front().origin = kNone;
    grammar_.entry_points = {1};
    for (Label label = 0; label <= spec_.group(); ++label) add(0, label, 0, 0);
    for (RuleId variant = 0; variant < variants.size(); ++variant) {
      for (const auto& [label, left, right] : variants[variant]) add(variant + 1, label, left + 1, right + 1);
    }
    grammar_.lexical = std::make_shared<const LexicalRules>(std::move(lexical_));
    return std::move(grammar_);
  }

 private:
  Expr token(const std::string& text, SourceRange range) {
    const auto [known, added] = tokens_.try_emplace(text, grammar_.tokens.size());
    if (added) {
      grammar_.tokens.push_back({.name = '"' + text + '"', .range = range});
      lexical_.rules.push_back({grammar_.tokens.back().name, range, Expr::text(text, range), known->second});
    }
    return Expr::token(known->second, range);
  }

  void add(RuleId rule, Label label, RuleId left, RuleId right) {
    const bool is_group = label == spec_.group();
    const SourceRange range = is_group ? SourceRange() : spec_.operators[label].range;
    std::vector<Expr> body;
    if (!is_group && spec_.operators[label].has_left) body.push_back(Expr::rule(left, range));
    body.push_back(token(is_group ? "(" : spec_.operators[label].text, range));
    if (is_group || spec_.operators[label].has_right) body.push_back(Expr::rule(right, range));
    if (is_group) body.push_back(token(")", range));
    grammar_.rules[rule].productions.push_back(grammar_.productions.size());
    grammar_.productions.push_back({.rule = rule,
                                    .label = spec_.name_of(label),
                                    .labelled = !is_group,
                                    .body = Expr::sequence(std::move(body), range),
                                    .range = range,
                                    .label_range = range,
                                    .origin = rule == 0 ? kNone : label,
                                    .grouping = is_group});
  }

  const GrouperSpec& spec_;
  Grammar grammar_;
  LexicalRules lexical_;
  std::map<std::string, TokenId> tokens_;
};

}  // namespace

std::optional<Grammar> lower(const GrouperSpec& spec, Budget& budget) {
  Variants variants = variants_by_setting(spec, budget);
  if (budget.exhausted()) return std::nullopt;
  drop_unproductive(variants, budget);
  variants = merge_alike(variants, budget);
  for (const std::vector<Alternative>& alternatives : variants) budget.spend(kStepsPerProduction * alternatives.size());
  if (budget.exhausted()) return std::nullopt;
  return Writer(spec).write(variants);
}

}  // namespace ambilint::grouper
