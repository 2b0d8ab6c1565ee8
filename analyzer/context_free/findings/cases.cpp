#include "analyzer/context_free/findings/cases.h"

#include "analyzer/context_free/budgets.h"
#include "analyzer/context_free/findings/finding_parts.h"
#include "analyzer/context_free/findings/harm.h"
#include "automata/cover.h"

namespace ambilint {
namespace {

/// The tree that the generated parser builds, if it is known and has the same tokens.
std::optional<Derivation> tree_built_for(const Sentence& sentence, const CheckContext& context, Workbench& workbench) {
  if (workbench.generated() == nullptr) return std::nullopt;
  Budget budget = context.budget(kStepsToChoose);
  ParserRun run =
      workbench.generated()->run({sentence.word}, workbench.write(sentence.word).value().text, sentence.entry, budget);
  // A tree over another cut of the text cannot be compared token by token.
  if (run.outcome != ParserRun::Outcome::Accepts || run.tree[0].end != sentence.word.size()) return std::nullopt;
  return std::move(run.tree);
}

/// Where the parser builds a third tree that takes one side, at the conflict or at the top node in doubt, that tree
/// stands for its side.
void take_in(const Derivation& built, Example& example, const ProductionPair& conflict, const Network& network) {
  const std::vector<std::uint32_t> own = signature(built, network);
  if (own == signature(example.first, network) || own == signature(example.second, network)) return;
  const std::uint32_t top = first_difference(example.first, example.second);
  const bool differ_at_top = example.first[top].production != example.second[top].production;
  const auto agrees_with = [&](const Derivation& tree) {
    const std::uint32_t parts_at = first_difference(built, tree);
    return parts_at > top || (parts_at == top && differ_at_top && built[top].production == tree[top].production);
  };
  Derivation* side = agrees_with(example.first)                          ? &example.first
                     : agrees_with(example.second)                       ? &example.second
                     : first_conflict(built, example.second) == conflict ? &example.first
                     : first_conflict(built, example.first) == conflict  ? &example.second
                                                                         : nullptr;
  if (side != nullptr) *side = built;
}

void judge_choice(Case& one, const Derivation& built, const Harm& harm, const Language& language) {
  const std::array trees{&one.example->first, &one.example->second};
  const std::vector<std::uint32_t> chosen = signature(built, language.network);
  for (const std::uint32_t reading : {0U, 1U}) {
    if (signature(*trees[reading], language.network) == chosen) one.chosen = reading;
  }
  if (one.chosen != kNone) {
    one.idiom = harm.idiom(built, *trees[1 - one.chosen]);
  } else if (language.grammar.conventions.generator.method == Generator::Method::FirstViable &&
             first_conflict(built, *trees[0]) == first_conflict(built, *trees[1])) {
    one.idiom = "the parser never faces this choice here, since it has made another before";
  } else if (!harm.idiom(built, *trees[0]).empty()) {
    one.idiom = harm.idiom(built, *trees[1]);
  }
}

ProductionPair parties_of(const Case& one) { return std::minmax(one.cause.first, one.cause.second); }

/// What cases must share to be in one group. Those of `Rivals` and `Boundary` are then divided by their culprits.
struct Family {
  enum class Sort { Operators, Form, Blanks, Keywords, Rivals, Boundary, Pair } sort;
  std::uint32_t id = kNone;
  std::uint32_t other_id = kNone;
  bool harmless = false;
  auto operator<=>(const Family&) const = default;
};

Family family_of(const Case& one, const Grammar& grammar) {
  using Sort = Family::Sort;
  const Cause& cause = one.cause;
  const bool harmless = !one.idiom.empty();
  const bool overlaps = cause.kind == AmbiguityKind::OverlappingAlternatives;
  if (is_about_operators(cause)) return {Sort::Operators, cause.involved};
  if (cause.kind == AmbiguityKind::OpenEnded || cause.kind == AmbiguityKind::DanglingElse)
    return {Sort::Form, cause.first, static_cast<std::uint32_t>(cause.kind)};
  if (cause.kind == AmbiguityKind::AdjacentBlanks) return {Sort::Blanks, cause.involved};
  // An alternative that loses to a name is mended by moving it, whatever becomes of the list.
  const bool has_order = grammar.conventions.generator.method != Generator::Method::None;
  if (one.keyword && (harmless || !overlaps || !has_order)) return {Sort::Keywords, one.keyword->list, kNone, harmless};
  if (overlaps) return {Sort::Rivals, kNone, kNone, harmless};
  if (cause.kind == AmbiguityKind::UnclearBoundary || cause.kind == AmbiguityKind::NestedRepetition)
    return {Sort::Boundary, kNone, kNone, harmless};
  return {Sort::Pair, parties_of(one).first, parties_of(one).second};
}

std::vector<Group> divided_by_culprit(const std::vector<Case>& cases) {
  std::vector<ProductionPair> pairs;
  pairs.reserve(cases.size());
  for (const Case& one : cases) pairs.emplace_back(one.cause.first, one.cause.second);
  std::vector<Group> groups;
  for (const automata::CoverGroup& covered : automata::cover(pairs)) {
    Group& group = groups.emplace_back(Group{covered.shared});
    for (const std::size_t member : covered.members) group.cases.push_back(cases[member]);
  }
  return groups;
}

/// Several alternatives of one rule that all match one input are one finding, though no one of them is in every pair.
void join_by_input(std::vector<Group>& groups, const Grammar& grammar) {
  std::map<std::pair<RuleId, Word>, std::size_t> first_with;
  for (std::size_t at = 0; at < groups.size(); ++at) {
    std::vector<Case>& cases = groups[at].cases;
    const RuleId rule = grammar.productions[groups[at].culprit].rule;
    std::set<std::size_t> homes;
    for (const Case& one : cases)
      homes.insert(first_with.try_emplace({rule, one.example->sentence.word}, at).first->second);
    if (homes.size() > 1 || homes.contains(at)) continue;
    std::ranges::move(cases, std::back_inserter(groups[*homes.begin()].cases));
    cases.clear();
  }
  std::erase_if(groups, [](const Group& group) { return group.cases.empty(); });
}

void add_groups(const std::vector<Case>& cases, const Grammar& grammar, std::vector<Group>& groups) {
  using Sort = Family::Sort;
  // A longer example with the same two operators, or the same open-ended form, shows nothing new.
  std::map<ProductionPair, Family> explained;
  std::set<std::pair<Sort, ProductionPair>> harmful;
  for (const Case& one : cases) {
    const Family family = family_of(one, grammar);
    if (family.sort == Sort::Operators || family.sort == Sort::Form) explained.emplace(parties_of(one), family);
  }
  for (const Case& one : cases) {
    const Family family = family_of(one, grammar);
    if (family.sort != Sort::Keywords && !family.harmless) harmful.emplace(family.sort, parties_of(one));
  }
  std::map<Family, std::size_t> numbers;
  std::vector<std::pair<Sort, std::vector<Case>>> families;
  for (const Case& one : cases) {
    Family family = family_of(one, grammar);
    if (harmful.contains({family.sort, parties_of(one)})) family.harmless = false;
    const auto known = explained.find(parties_of(one));
    const bool shows_nothing_new = family.sort > Sort::Form && known != explained.end() &&
                                   (known->second.sort == Sort::Operators || one.cause.first != one.cause.second);
    if (shows_nothing_new) family = known->second;
    const auto [number, added] = numbers.try_emplace(family, families.size());
    if (added) families.emplace_back(family.sort, std::vector<Case>());
    families[number->second].second.push_back(one);
  }
  for (auto& [sort, members] : families) {
    std::ranges::stable_sort(members, {}, [&](const Case& one) {
      return std::tuple(family_of(one, grammar).sort, !one.idiom.empty(), one.chosen == kNone);
    });
    std::vector<Group> divided = divided_by_culprit(members);
    if (sort == Sort::Rivals) join_by_input(divided, grammar);
    // Syncon's operators come from separate fragments, each of which says how its own rank.
    const bool by_culprit = sort == Sort::Rivals || sort == Sort::Boundary ||
                            (sort == Sort::Operators && grammar.conventions.marks == Conventions::Marks::ForbidField);
    if (by_culprit) {
      std::ranges::move(divided, std::back_inserter(groups));
    } else {
      const ProductionId culprit = sort == Sort::Operators ? divided.front().culprit : members.front().cause.first;
      groups.push_back({culprit, sort == Sort::Keywords, std::move(members)});
    }
  }
}

}  // namespace

bool is_about_operators(const Cause& cause) {
  return cause.kind == AmbiguityKind::Associativity || cause.kind == AmbiguityKind::Precedence;
}

std::vector<Group> groups_of(const Unambiguity& result, const CheckContext& context, Workbench& workbench) {
  if (result.examples.empty()) return {};
  const FindingParts parts(context);
  const Vocabulary vocabulary(workbench);
  const Harm harm(workbench, vocabulary);
  std::array<std::vector<Case>, 2> fresh_and_known;
  for (const auto& [conflict, found] : result.examples) {
    const auto shown = std::make_shared<Example>(found);
    Example& example = *shown;
    const std::optional<Derivation> built = tree_built_for(example.sentence, context, workbench);
    if (built && context.grammar.conventions.generator.method == Generator::Method::FirstViable)
      take_in(*built, example, conflict, workbench.language().network);
    Case one{shown, conflict, cause_of(example.first, example.second, workbench.language()), parts.cause_key(conflict),
             vocabulary.soft_keyword(example.first, example.second)};
    if (built) judge_choice(one, *built, harm, workbench.language());
    fresh_and_known[parts.is_known(conflict) ? 1 : 0].push_back(std::move(one));
  }
  std::vector<Group> groups;
  for (std::vector<Case>& cases : fresh_and_known) {
    std::ranges::sort(cases, {}, [](const Case& one) {
      return std::tuple(one.example->sentence.word.size(), one.cause.kind, std::string_view(one.key));
    });
    add_groups(cases, context.grammar, groups);
  }
  return groups;
}

}  // namespace ambilint
