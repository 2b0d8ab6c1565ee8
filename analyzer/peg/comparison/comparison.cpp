// Which proofs are tried of two PEGs, and when they may be trusted.
#include <algorithm>

#include "analyzer/peg/comparison/budgets.h"
#include "analyzer/peg/comparison/inclusion.h"
#include "analyzer/peg/peg.h"

namespace ambilint {
namespace peg {
namespace {

/// The text before the first rule, and then that of each rule up to the next, sorted, less comments and outer blanks.
std::vector<std::string> passages_of(const Version& version) {
  const Grammar& grammar = version.program().grammar();
  std::vector<std::string> passages;
  for (FileId file = 0; file < version.sources().size(); ++file) {
    const std::string& text = version.sources().file(file).text;
    std::vector<bool> in_comment(text.size());
    for (const SourceRange& comment : grammar.comments) {
      if (comment.file == file) std::fill(in_comment.begin() + comment.begin, in_comment.begin() + comment.end, true);
    }
    std::set<std::uint32_t> starts;
    for (const Rule& rule : grammar.rules) {
      if (rule.range.file == file && !rule.helper) starts.insert(rule.range.begin);
    }
    const std::size_t preamble = passages.size();
    passages.emplace_back();
    for (std::uint32_t at = 0; at < text.size(); ++at) {
      if (starts.contains(at)) passages.emplace_back();
      if (!in_comment[at]) passages.back() += text[at];
    }
    for (std::string& passage : std::span(passages).subspan(preamble)) {
      passage.erase(passage.find_last_not_of(" \t\n") + 1);
      passage.erase(0, passage.find_first_not_of(" \t\n"));
    }
    std::sort(passages.begin() + preamble + 1, passages.end());
  }
  return passages;
}

/// A predicate may depend on any action, label or declaration, and on the order in which they run. So what is not
/// modelled is the same only in the same text. An imported rule is not even then, since its file was not read.
bool is_same_text(const Versions& versions) {
  const auto imports = [](const Unsupported& part) { return part.what == "an imported rule"; };
  return std::ranges::none_of(versions[0]->program().grammar().unsupported, imports) &&
         versions[0]->program().traits().left_recursion_allowed ==
             versions[1]->program().traits().left_recursion_allowed &&
         passages_of(*versions[0]) == passages_of(*versions[1]);
}

/// Whether it means the same whatever a character is taken to be: it reads ASCII, and otherwise only looks for the end.
bool ignores_units(const Version& version) {
  const Program& program = version.program();
  for (const RuleId rule : version.rules()) {
    for (NodeId id = program.root(rule); id < program.end_of(rule); ++id) {
      const Node& node = program[id];
      if (node.kind != NodeKind::Chars || (*node.chars - automata::CharSet::range(0, 0x7F)).empty()) continue;
      if (program[node.parent].kind != NodeKind::Not || *node.chars != automata::CharSet::any()) return false;
    }
  }
  return true;
}

struct Starts {
  std::vector<std::array<NodeId, 2>> pairs;
  std::array<bool, 2> all_paired = {false, false};
};

/// By name, and those that are left in their order, if both have as many.
Starts pair_starts(const Versions& versions) {
  const Program& old = versions[0]->program();
  const Program& now = versions[1]->program();
  Starts starts;
  std::array<std::vector<RuleId>, 2> left = {{{}, now.starts()}};
  for (const RuleId start : old.starts()) {
    const auto same = std::ranges::find_if(left[1], [&](RuleId other) { return now.name(other) == old.name(start); });
    if (same == left[1].end()) {
      left[0].push_back(start);
      continue;
    }
    starts.pairs.push_back({old.root(start), now.root(*same)});
    left[1].erase(same);
  }
  const bool as_many = left[0].size() == left[1].size();
  for (std::size_t at = 0; as_many && at < left[0].size(); ++at) {
    starts.pairs.push_back({old.root(left[0][at]), now.root(left[1][at])});
  }
  starts.all_paired = {as_many || left[0].empty(), as_many || left[1].empty()};
  return starts;
}

/// One search, with one set of limits.
class Round {
 public:
  Round(const Versions& versions, Terms& terms, RewritingLimits limits, automata::Budget& budget)
      : terms_(terms),
        equality_(versions, terms, limits),
        inclusion_(versions, terms, equality_),
        goals_(
            [this](const Subgoal& goal, std::uint32_t stage) {
              return static_cast<Relation>(goal.claim[0]) < Relation::Includes ? equality_.plan(goal, stage)
                                                                               : inclusion_.plan(goal, stage);
            },
            budget) {}

  /// Adds to `known`, which is of one pair of starts.
  void prove(std::array<NodeId, 2> starts, bool may_include, PegLikeness& known) {
    const Equality::Pair pair = {terms_.of(0, starts[0]), terms_.of(1, starts[1])};
    const auto equal = [&](Relation relation, Equality::Pair terms) {
      return goals_.holds(Equality::claim(relation, terms));
    };
    const auto includes = [&](Side wider, bool for_trees) {
      return may_include && goals_.holds(inclusion_.claim({wider, for_trees}, pair[1 - wider], starts[wider]));
    };
    if (!known.keeps_inputs || !known.adds_no_inputs) {
      const TermId end = terms_.end_of_input();
      const bool same = equal(Relation::Matches, pair) ||
                        equal(Relation::Matches, {terms_.then(pair[0], end), terms_.then(pair[1], end)});
      known.keeps_inputs = known.keeps_inputs || same || includes(1, false);
      known.adds_no_inputs = known.adds_no_inputs || same || includes(0, false);
    }
    const bool same = known.keeps_inputs && known.adds_no_inputs;
    known.keeps_trees =
        known.keeps_trees ||
        (same && (equal(Relation::TreesRewritingOld, pair) || equal(Relation::TreesRewritingNew, pair))) ||
        (known.keeps_inputs && includes(1, true)) || (known.adds_no_inputs && includes(0, true));
  }

  [[nodiscard]] const Equality& equality() const { return equality_; }

 private:
  Terms& terms_;
  Equality equality_;
  Inclusion inclusion_;
  Goals goals_;
};

PegLikeness prove_alike(const Versions& versions, const CheckContext& limits, automata::Budget& budget) {
  const bool is_plain = versions[0]->is_plain() && versions[1]->is_plain();
  const bool units_differ = versions[0]->program().traits().unit != versions[1]->program().traits().unit;
  if (!is_plain && !is_same_text(versions)) return {};
  if (units_differ && !(ignores_units(*versions[0]) && ignores_units(*versions[1]))) return {};
  Terms terms(versions, budget);
  const Starts starts = pair_starts(versions);
  if (budget.exhausted() || starts.pairs.empty()) return {};

  std::vector<PegLikeness> known(starts.pairs.size());
  const auto everywhere = [&](bool PegLikeness::* property) { return std::ranges::all_of(known, property); };
  const std::uint64_t goals = is_plain ? limits.budget(kGoalsToRewrite).left() : 0;
  for (const std::uint32_t depth : kRewritingDepths) {
    bool wanted_depth = false;
    for (const Side inlining : {0U, 1U}) {
      Round round(versions, terms, {depth, goals, inlining}, budget);
      for (std::size_t at = 0; at < known.size(); ++at) round.prove(starts.pairs[at], is_plain, known[at]);
      wanted_depth = wanted_depth || round.equality().wanted_depth();
      if (!round.equality().wanted_other_side() || everywhere(&PegLikeness::keeps_trees)) break;
    }
    if (!wanted_depth) break;
  }
  return {.keeps_inputs = starts.all_paired[0] && everywhere(&PegLikeness::keeps_inputs),
          .adds_no_inputs = starts.all_paired[1] && everywhere(&PegLikeness::adds_no_inputs),
          .keeps_trees = (starts.all_paired[0] || starts.all_paired[1]) && everywhere(&PegLikeness::keeps_trees)};
}

std::uint64_t nodes_in(const Grammar& grammar) {
  std::uint64_t count = 0;
  for (const Production& production : grammar.productions)
    for_each_expr(production.body, [&](const Expr&) { ++count; });
  return count;
}

}  // namespace
}  // namespace peg

PegLikeness prove_pegs_alike(const CheckContext& old, const CheckContext& now) {
  const std::uint64_t nodes = peg::nodes_in(old.grammar) + peg::nodes_in(now.grammar);
  automata::Budget budget = now.budget(peg::kStepsForLikeness + (peg::kLikenessStepsPerNode * nodes));
  peg::Version old_version(old, now, budget);
  peg::Version new_version(now, now, budget);
  PegLikeness likeness =
      budget.exhausted() ? PegLikeness() : peg::prove_alike({&old_version, &new_version}, now, budget);
  likeness.steps = budget.used();
  return likeness;
}

}  // namespace ambilint
