#include "analyzer/grouper/ambiguities.h"

#include <fmt/core.h>

#include "analyzer/grouper/budgets.h"
#include "analyzer/grouper/forest.h"
#include "analyzer/grouper/spelling.h"
#include "analyzer/grouper/split_findings.h"
#include "analyzer/grouper/text.h"
#include "automata/cover.h"

namespace ambilint::grouper {
namespace {

using automata::Budget;
using automata::BudgetShare;
using reports::Finding;
using reports::Level;

constexpr std::uint32_t kMostContext = 2;
constexpr std::uint32_t kTreesExamined = 64;
constexpr std::size_t kMostRelated = 6;
constexpr std::size_t kMostFixes = 4;

/// In each tree, the operator at the top of the first subtree where the two differ.
Fork first_difference(const OperatorTree& tree, const OperatorTree& rival) {
  const Outline own(tree);
  const Outline other(rival);
  const auto [here, there] = std::ranges::mismatch(own.preorder, other.preorder);
  return {tree.nodes[*here].label, tree.nodes[*there].label};
}

}  // namespace

reports::Location Ambiguities::location_of(Label label) const {
  return context_.sources.locate(spec_.operators[label].range);
}

std::string Ambiguities::cause_of(const Fork& fork) const {
  const auto [first, second] = std::minmax(spec_.operators[fork.first].name, spec_.operators[fork.second].name);
  return first + " <> " + second;
}

Finding Ambiguities::finding_at(Label culprit, std::string rule, Level level) const {
  return {.rule = std::move(rule), .level = level, .symbol = spec_.name_of(culprit), .location = location_of(culprit)};
}

reports::Witness Ambiguities::witness_of(const Sequence& sequence) const {
  reports::Witness witness{.text = text_of(spec_, sequence), .tokens = std::vector<std::string>()};
  for (const Label token : sequence) {
    witness.tokens->emplace_back(token < spec_.group() ? spec_.operators[token].name : text_of(spec_, token));
  }
  return witness;
}

reports::Reading Ambiguities::reading(const OperatorTree& tree, Budget& budget) const {
  const Spelling spelling = spell(spec_, tree, {}, budget);
  reports::Reading result{.tree = show(tree, spec_), .unwritable = spelling.impossible};
  if (spelling.sequence) result.spelling = text_of(spec_, *spelling.sequence);
  return result;
}

void Ambiguities::show_forks(const Forks& forks, Budget& budget) {
  // A baseline's forks are kept apart, so that a new one is not merged into a finding that the baseline knows.
  std::array<std::vector<Fork>, 2> fresh_and_known;
  const std::set<std::string>& known = context_.options.known_causes;
  for (const Fork& fork : forks.found()) {
    fresh_and_known[!known.empty() && known.contains(cause_of(fork)) ? 1 : 0].push_back(fork);
  }
  for (const std::vector<Fork>& some : fresh_and_known) {
    const std::vector<automata::CoverGroup> groups = automata::cover(some);
    for (std::size_t at = 0; at < groups.size() && !budget.exhausted(); ++at) {
      std::vector<Fork> group;
      for (const std::size_t member : groups[at].members) group.push_back(some[member]);
      BudgetShare share(budget, std::max(kLeastStepsForAGroup, budget.left() / (groups.size() - at + 1)));
      show_group(groups[at].shared, group, forks, share);
    }
  }
}

void Ambiguities::show_group(Label shared, const std::vector<Fork>& group, const Forks& forks, Budget& budget) {
  for (std::uint32_t context = 0; context <= kMostContext; ++context) {
    for (const Fork& fork : group) {
      if (budget.exhausted()) return;
      const std::optional<ForkExample> example = forks.example(fork, context, budget);
      if (!example) continue;
      Budget spellings = context_.budget(kLeastStepsForAGroup * example->sequence.size());
      reports::Witness witness = witness_of(example->sequence);
      for (const OperatorTree& tree : example->trees) witness.readings.push_back(reading(tree, spellings));
      budget.spend(spellings.used());
      if (witness.readings[0].spelling && witness.readings[1].spelling) {
        return add_note(shared, fork, group, std::move(witness));
      }
      const std::size_t lost = witness.readings[0].unwritable ? 0 : 1;
      if (!witness.readings[lost].unwritable) continue;
      std::swap(witness.readings[0], witness.readings[lost]);
      return add_error(example->trees[lost], example->trees[1 - lost], std::move(witness));
    }
  }
}

void Ambiguities::add_note(Label shared, const Fork& shown, const std::vector<Fork>& group, reports::Witness witness) {
  Finding finding = finding_at(shared, "resolvable-ambiguity", Level::Note);
  const std::string first = spec_.name_of(shown.first);
  const std::string second = spec_.name_of(shown.second);
  std::string cure;
  if (!spec_.operators[shown.second].left.labels[spec_.group()] && breaches_.empty()) {
    finding.kind = "dangling-else";
    finding.message = fmt::format("after `{}`, `{}` can continue an inner or an outer construct", first, second);
    cure = fmt::format(R"(end `bind` with {{ first = "*", second = "{}", direction = "right" }} for the longest match)",
                       second);
  } else if (shown.first == shown.second) {
    finding.kind = "missing-associativity";
    finding.message = fmt::format("`{}` can group to the left or to the right", first);
    cure = "give it an `associativity`";
  } else {
    finding.kind = "missing-precedence";
    finding.message = fmt::format("nothing says whether `{}` or `{}` binds tighter", first, second);
    cure = "rank them in `precedence`, or give the pair a direction in `bind`";
  }
  finding.help.push_back("users can choose with parentheses; to choose for them, " + cure);
  finding.caption = "in one reading this takes the operand";
  finding.witness = std::move(witness);

  const auto other_of = [&](const Fork& fork) { return fork.first == shared ? fork.second : fork.first; };
  if (other_of(shown) != shared) finding.related.push_back({"in the other, this does", location_of(other_of(shown))});
  std::vector<bool> seen(spec_.group());
  std::size_t others = 0;
  for (const Fork& fork : group) {
    const Label other = other_of(fork);
    if (seen[other]) continue;
    seen[other] = true;
    finding.causes.push_back(cause_of(fork));
    if (other == other_of(shown)) continue;
    ++others;
    if (other != shared && finding.related.size() < kMostRelated) {
      finding.related.push_back({"an operand may also go to this", location_of(other)});
    }
  }
  std::ranges::sort(finding.causes);
  if (others > 0) {
    finding.notes.push_back(fmt::format("`bind` also leaves the choice open between `{}` and {} more operator{}",
                                        finding.symbol, others, others == 1 ? "" : "s"));
  }
  findings_.push_back(std::move(finding));
}

void Ambiguities::add_error(const OperatorTree& tree, const OperatorTree& rival, reports::Witness witness) {
  const auto [culprit, other] = first_difference(tree, rival);
  if (!unwritable_.insert(std::minmax(culprit, other)).second) return;
  Finding finding = finding_at(culprit, "unresolvable-ambiguity", Level::Error);
  finding.message = fmt::format("no parentheses can select this reading of `{}`", finding.symbol);
  finding.caption = "this reading cannot be written";
  if (other != culprit) finding.related.push_back({"it also reads as this", location_of(other)});
  finding.causes = {"unwritable: " + cause_of({culprit, other})};
  finding.witness = std::move(witness);
  finding.help.emplace_back("meet Definition 3.1, or give `bind` a direction that leaves only one of the readings");
  for (const Breach& breach : breaches_) {
    if (finding.fixes.size() >= kMostFixes) break;
    if (std::ranges::count(tree.nodes, breach.culprit, &OperatorTree::Node::label) == 0) continue;
    if (std::optional<reports::Fix> fix = fix_for(breach.mendings.front(), context_)) finding.fixes.push_back(*fix);
  }
  findings_.push_back(std::move(finding));
}

bool Ambiguities::examine(const Sequence& sequence, Budget& budget) {
  const Forest forest(spec_, sequence, {}, budget);
  if (budget.exhausted() || forest.tree_count() < 2) return false;
  for (std::uint32_t index = 0; index < std::min(forest.tree_count(), kTreesExamined); ++index) {
    const OperatorTree tree = forest.tree(forest.whole(), index);
    reports::Reading lost = reading(tree, budget);
    if (!lost.unwritable) continue;
    const OperatorTree rival = forest.tree(forest.whole(), index == 0 ? 1 : index - 1);
    reports::Witness witness = witness_of(sequence);
    witness.readings = {std::move(lost), reading(rival, budget)};
    add_error(tree, rival, std::move(witness));
    return true;
  }
  return false;
}

}  // namespace ambilint::grouper
