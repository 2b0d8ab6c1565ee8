// The check of a PEG: what would not terminate, then what can never match, then each site in rounds of growing effort.
#include <fmt/core.h>

#include <map>

#include "analyzer/peg/budgets.h"
#include "analyzer/peg/findings/findings.h"
#include "analyzer/peg/peg.h"
#include "analyzer/peg/pitfalls.h"
#include "analyzer/peg/proofs/excuses.h"
#include "analyzer/peg/proofs/growth.h"
#include "analyzer/peg/proofs/witness_search.h"

namespace ambilint {
namespace peg {
namespace {

using reports::Finding;
using reports::Verdict;

constexpr const char* kProperty = "semi-disjoint";
constexpr const char* kMethod = "mutual-accessibility";

/// Adds `finding` unless a copy of its part has one already.
void add_once(Finding finding, std::set<std::string>& causes, reports::FileReport& report) {
  if (causes.insert(finding.causes.front()).second) report.findings.push_back(std::move(finding));
}

struct Loops {
  bool any = false;
  NodeId reachable = kNone;  ///< the first that a start can call
};

/// Reports what would run for ever, and makes it opaque.
Loops cut_loops(Program& program, const Facts& facts, const Sources& sources, automata::Budget& budget,
                reports::FileReport& report) {
  const Excerpts excerpts(program, sources);
  std::set<std::string> causes;
  std::vector<NodeId> loops;
  for (const LeftRecursion& recursion : find_left_recursion(facts)) {
    add_once(left_recursion_finding(program, excerpts, recursion), causes, report);
    loops.insert(loops.end(), recursion.calls.begin(), recursion.calls.end());
  }
  for (const NodeId repetition : find_empty_repetitions(facts, budget)) {
    add_once(empty_repetition_finding(program, excerpts, repetition), causes, report);
    loops.push_back(repetition);
  }
  const std::vector<bool> reached = automata::reachable_from(facts.calls(), program.starts());
  for (const NodeId id : loops) program.cut_loop(id);
  const auto first = std::ranges::find_if(loops, [&](NodeId id) { return reached[program[id].rule]; });
  return {.any = !loops.empty(), .reachable = first == loops.end() ? kNone : *first};
}

class Check {
 public:
  /// `hopeful` is of the same program, with its code predicates taken to hold.
  Check(const CheckContext& context, Model& model, const Facts& hopeful, reports::FileReport& report)
      : context_(context),
        model_(model),
        hopeful_(hopeful),
        program_(model.program),
        report_(report),
        excerpts_(program_, context.sources),
        findings_(model.facts, context.sources),
        search_(model),
        legibility_budget_(context.budget(kStepsForLegibility)),
        legibility_model_(model.facts, legibility_budget_),
        culprits_(context) {}

  reports::Property run(NodeId loop) {
    report_dead_ends();
    collect_sites();
    for (const std::uint64_t round : kRounds) examine_sites(round);
    if (!lost_ && !open_.empty() && !has_enough()) look_for_any_loss();
    if (&hopeful_ != &model_.facts && context_.wants("prefix-capture")) report_conditional_losses();
    report_sites();
    if (context_.wants("prefix-capture")) report_other_rivals();
    if (context_.wants("keyword-boundary")) check_keywords(context_, hopeful_, split_keywords_, culprits_, report_);
    if (context_.wants("exponential-backtracking") && !program_.traits().memoised)
      check_backtracking(context_, hopeful_, culprits_, report_);
    culprits_.join(report_.findings);
    report_.steps += legibility_budget_.used();

    if (refuted_) return {kProperty, Verdict::Refuted, kMethod};
    const auto unknown = [](std::string why) {
      return reports::Property{kProperty, Verdict::Unknown, "none", std::move(why)};
    };
    if (loop != kNone) {
      return unknown(fmt::format("`{}` can go round without consuming anything, which is not modelled",
                                 excerpts_.rule_name(loop)));
    }
    if (!open_.empty()) {
      const NodeId first = excerpts_.loser(open_.front().site);
      return unknown(fmt::format("{} place{} undecided, first {} in `{}`: {}", open_.size(),
                                 open_.size() == 1 ? " is" : "s are", excerpts_.quote(first),
                                 excerpts_.rule_name(first), doubt(open_.front())));
    }
    return model_.budget.exhausted() ? unknown(kOutOfSteps) : reports::Property{kProperty, Verdict::Proved, kMethod};
  }

 private:
  struct OpenSite {
    Site site;
    SiteOutcome outcome{.ran_out = true};
  };
  /// The same for all the copies that a reader made of one site.
  using Place = std::pair<SourceRange, std::uint32_t>;

  [[nodiscard]] std::uint64_t scaled(std::uint64_t steps) const { return context_.budget(steps).left(); }
  [[nodiscard]] Place place_of(Site site) const { return {program_[site.node].range, site.alternative}; }
  [[nodiscard]] bool has_enough() const { return refuted_ && faults_ >= context_.options.max_findings; }

  [[nodiscard]] static bool is_settled(const SiteOutcome& outcome) {
    return outcome.evidence && outcome.evidence->lost;
  }

  void note(const std::optional<Evidence>& evidence) {
    if (!evidence || !program_.is_start(evidence->start)) return;
    refuted_ = true;
    lost_ = lost_ || evidence->lost;
  }

  std::optional<Evidence> illustrate(Site site, const CallChain& calls) {
    const Node& outer = program_[calls.empty() ? site.node : calls.back()];
    const bool live = model_.surroundings.is_live(calls.empty() ? site.node : calls.back());
    if (model_.budget.exhausted() || outer.in_predicate || (!live && !program_.can_start(outer.rule)))
      return std::nullopt;
    std::optional<Evidence> evidence = search_.illustrate(site, calls, scaled(kStepsPerIllustration));
    note(evidence);
    if (evidence) evidence = WitnessSearch(legibility_model_).legible(std::move(*evidence));
    return evidence;
  }

  Finding breach(const Evidence& evidence) {
    if (!evidence.is_harmful()) return findings_.breach(evidence);
    return findings_.breach(WitnessSearch(legibility_model_).legible(evidence));
  }

  /// A keyword without a boundary, or a rule that takes the same text, is one fault wherever it wins.
  [[nodiscard]] std::string culprit_of(const Evidence& evidence) const {
    const auto text = [&](std::uint32_t begin, std::uint32_t end) {
      std::string result = program_.encode(evidence.input.substr(begin, end - begin));
      std::erase(result, ' ');
      return result;
    };
    if (const std::optional<Visit> keyword = split_keyword(program_, evidence))
      return "keyword " + text(keyword->begin, keyword->end);
    const Departure& departure = evidence.departure;
    const Node& winner = program_[program_.unwrapped(departure.winner)];
    if (winner.kind != NodeKind::Call) return {};
    return program_.name(winner.callee) + " takes " + text(departure.position, departure.winner_end);
  }

  void add_fault(Site site, Finding finding) {
    if (context_.wants(finding.rule) && finding.level != reports::Level::Note) ++faults_;
    if (!finding.witness) unillustrated_.emplace(place_of(site), finding.causes);
    add_once(std::move(finding), causes_, report_);
    reported_.insert(place_of(site));
  }

  /// The verdict may rest on an example that turned up only after its fault was reported.
  void illustrate_late(const OpenSite& open) {
    const auto causes = unillustrated_.find(place_of(open.site));
    if (causes == unillustrated_.end() || !open.outcome.evidence) return;
    const auto fault = std::ranges::find(report_.findings, causes->second, &Finding::causes);
    if (fault == report_.findings.end() || fault->witness) return;
    fault->witness = findings_.breach(*open.outcome.evidence).witness;
  }

  /// Of one choice, those that one alternative hides have one cause, and so have the strings that shorter ones hide.
  [[nodiscard]] std::vector<std::vector<DeadAlternative>> by_cause(std::span<const DeadAlternative> all) const {
    std::vector<std::vector<DeadAlternative>> groups;
    const bool may_join = culprits_.may_join("unreachable-alternative");
    std::map<std::tuple<NodeId, NodeId, bool>, std::size_t> index;
    for (const DeadAlternative& dead : all) {
      const NodeId loser = excerpts_.loser(dead.site);
      const auto is_string = [&](NodeId id) { return program_[program_.unwrapped(id)].literal; };
      std::size_t group = groups.size();
      if (may_join && dead.winner != kNone && findings_.why_harmless(dead).empty()) {
        const NodeId winner = is_string(loser) && is_string(dead.winner) ? kNone : dead.winner;
        const bool known = context_.options.known_causes.contains(excerpts_.cause(loser));
        group = index.try_emplace({dead.site.node, winner, known}, group).first->second;
      }
      if (group == groups.size()) groups.emplace_back();
      groups[group].push_back(dead);
    }
    for (auto& group : groups) std::ranges::sort(group, {}, &DeadAlternative::site);
    return groups;
  }

  void report_dead_ends() {
    const DeadEnds dead = find_dead_ends(model_, scaled(kStepsPerDeadEnd), model_.budget.left() / 3);
    for (const std::vector<DeadAlternative>& group : by_cause(dead.alternatives)) {
      add_fault(group.front().site, findings_.unreachable(group, illustrate(group.front().site, {})));
      for (const DeadAlternative& other : group) reported_.insert(place_of(other.site));
    }
    for (const GreedyItem& item : dead.items) {
      add_fault({item.repetition}, findings_.greedy(item, illustrate({item.repetition}, item.calls)));
    }
  }

  void collect_sites() {
    for (NodeId id = 0; id < program_.size(); ++id) {
      const Node& node = program_[id];
      if (!model_.surroundings.is_live(id)) continue;
      const auto consider = [&](Site site) {
        if (model_.budget.exhausted() || (refuted_ && reported_.contains(place_of(site)))) return;
        if (search_.is_suspect(site)) open_.push_back({site});
      };
      if (node.kind == NodeKind::Repeat && node.min < node.max) consider({id});
      if (node.kind != NodeKind::Choice) continue;
      for (std::uint32_t alternative = 1; alternative < node.children.size(); ++alternative)
        consider({id, alternative});
    }
  }

  [[nodiscard]] std::uint64_t steps_in(std::uint64_t round) const {
    if (!refuted_ || round == kRounds.front()) return scaled(round);
    if (round == kRounds.back() || model_.budget.used() > scaled(kStepsPerNodeOnceRefuted * program_.size())) return 0;
    return scaled(std::min(round, kWalkStepsPerNode * program_.size()));
  }

  void examine_sites(std::uint64_t round) {
    for (OpenSite& open : open_) {
      SiteOutcome& known = open.outcome;
      if (!known.ran_out || is_settled(known) || lost_places_.contains(place_of(open.site))) continue;
      const std::uint64_t steps = steps_in(round);
      if (model_.budget.exhausted() || has_enough() || steps == 0) break;
      SiteOutcome outcome = search_.examine(open.site, steps);
      keep_graver(outcome.evidence, std::move(known.evidence), program_);
      known = std::move(outcome);
      note(known.evidence);
      if (is_settled(known)) {
        lost_places_.insert(place_of(open.site));
        if (context_.wants("prefix-capture") && known.evidence->is_harmful()) ++faults_;
      }
    }
    std::erase_if(open_, [](const OpenSite& open) { return open.outcome.safe; });
  }

  /// For the input that is lost only by several departures together, or only deep in a recursion.
  void look_for_any_loss() {
    std::optional<Evidence> evidence = search_.find_any_loss(scaled(kStepsForAnyLoss));
    note(evidence);
    if (evidence) open_.push_back({evidence->departure.site, {.evidence = std::move(evidence)}});
  }

  [[nodiscard]] std::string doubt(const OpenSite& open) const {
    if (open.outcome.evidence) return "a whole input that shows it would go through something that is not modelled";
    if (open.outcome.ran_out) return kOutOfSteps;
    const bool pure = !open.outcome.blocked && model_.facts[open.site.node].pure &&
                      model_.surroundings.rest_of_rule(open.site.node).pure;
    return pure ? "no proof covers it, and no example that was tried could be confirmed"
                : "it depends on something that is not modelled";
  }

  void report_sites() {
    std::vector<std::pair<int, const OpenSite*>> worst_first;
    for (const OpenSite& open : open_) {
      const std::optional<Evidence>& evidence = open.outcome.evidence;
      worst_first.emplace_back(evidence ? -evidence->gravity() : 1, &open);
    }
    std::ranges::stable_sort(worst_first, {}, [](const auto& entry) { return entry.first; });
    std::uint32_t doubts = 0;
    for (const auto& [rank, open] : worst_first) {
      illustrate_late(*open);
      if (!reported_.insert(place_of(open->site)).second) continue;
      if (open->outcome.evidence) {
        Finding finding = breach(*open->outcome.evidence);
        if (open->outcome.evidence->is_harmful()) note_loss(finding, *open->outcome.evidence);
        add_once(std::move(finding), causes_, report_);
      } else if (!has_enough() && doubts++ < kMostDoubts) {
        add_once(findings_.undecided(open->site, doubt(*open)), causes_, report_);
      }
    }
  }

  [[nodiscard]] automata::Budget further_budget(std::uint64_t most) const {
    return context_.budget(std::min(most, kFurtherStepsPerNode * program_.size()));
  }

  /// So that neither another site nor `keyword-boundary` reports the same winner again.
  void note_loss(const Finding& finding, const Evidence& evidence) {
    culprits_.blame(finding, culprit_of(evidence));
    blamed_.insert(excerpts_.range(evidence.departure.winner));
    for (const Visit& visit : evidence.winner) {
      if (is_keyword(program_, visit.node) && visit.end < evidence.input.size() &&
          is_word_character(evidence.input[visit.end]) && visit.begin == evidence.departure.position) {
        split_keywords_.insert(program_[visit.node].range);
      }
    }
  }

  void report_conditional_losses() {
    automata::Budget budget = further_budget(kStepsUnderPredicates);
    Model model(hopeful_, budget);
    WitnessSearch search(model);
    const Findings findings(hopeful_, context_.sources);
    for (const OpenSite& open : open_) {
      if (budget.exhausted()) break;
      if (open.outcome.evidence || reported_.contains(place_of(open.site))) continue;
      const std::optional<Evidence> found =
          search.examine(open.site, scaled(kRounds[open_.size() > kFewSites ? 0 : 1])).evidence;
      if (!found || !found->is_harmful() || found->assumptions.empty()) continue;
      reported_.insert(place_of(open.site));
      add_once(findings.conditional(*found), causes_, report_);
    }
    report_.steps += budget.used();
  }

  /// The search at a site ends at its first lost input, and against all earlier alternatives at once it may find none.
  void report_other_rivals() {
    automata::Budget budget = further_budget(kStepsForRivals);
    Model model(model_.facts, budget);
    WitnessSearch search(model);
    std::vector<std::pair<const OpenSite*, NodeId>> pairs;
    for (const OpenSite& open : open_) {
      if (open.site.alternative == 0 || !refuted_ || has_enough()) continue;
      const Mask own = model.facts[excerpts_.loser(open.site)].allowed();
      for (const NodeId rival : std::span(program_[open.site.node].children).first(open.site.alternative)) {
        if (budget.spend() && meet(model.facts[rival].allowed(), own)) pairs.emplace_back(&open, rival);
      }
    }
    for (const std::uint64_t round : std::span(kRounds).first(2)) {
      std::erase_if(pairs, [&](const auto& pair) {
        const auto& [open, rival] = pair;
        if (budget.exhausted() || blamed_.contains(excerpts_.range(rival))) return true;
        const SiteOutcome outcome = search.examine_against(open->site, rival, scaled(round));
        if (!outcome.evidence || !outcome.evidence->is_harmful()) return !outcome.ran_out;
        add_rival(*outcome.evidence);
        return true;
      });
    }
    report_.steps += budget.used();
  }

  /// It takes the place of a note on the same alternative, and stands beside a warning.
  void add_rival(const Evidence& evidence) {
    Finding finding = breach(evidence);
    const auto same = std::ranges::find(report_.findings, finding.causes, &Finding::causes);
    if (same != report_.findings.end() && same->level == reports::Level::Error) return;
    if (same != report_.findings.end() && same->level == reports::Level::Note) {
      note_loss(finding, evidence);
      *same = std::move(finding);
      return;
    }
    if (same != report_.findings.end())
      finding.causes.front() += " after " + excerpts_.cause(evidence.departure.winner);
    note_loss(finding, evidence);
    add_once(std::move(finding), causes_, report_);
  }

  static constexpr std::size_t kFewSites = 20;
  static constexpr std::uint32_t kMostDoubts = 100;

  const CheckContext& context_;
  Model& model_;
  const Facts& hopeful_;
  const Program& program_;
  reports::FileReport& report_;
  Excerpts excerpts_;
  Findings findings_;
  WitnessSearch search_;
  automata::Budget legibility_budget_;
  Model legibility_model_;
  Culprits culprits_;
  std::vector<OpenSite> open_;  ///< not proved safe
  std::set<Place> reported_;
  std::map<Place, std::vector<std::string>> unillustrated_;  ///< the causes of faults that have no witness
  std::set<Place> lost_places_;
  std::set<SourceRange> blamed_;  ///< the winners of the lost inputs that are reported
  std::set<SourceRange> split_keywords_;
  std::set<std::string> causes_;
  std::uint32_t faults_ = 0;
  bool refuted_ = false;
  bool lost_ = false;
};

reports::Property check(const CheckContext& context, Program& program, automata::Budget& budget,
                        reports::FileReport& report) {
  const auto too_large = [&] {
    const Rule& start = context.grammar.rules[context.grammar.entry_points.front()];
    report.findings.push_back({.rule = "undecided",
                               .level = reports::Level::Note,
                               .message = "the steps ran out before any choice or repetition was looked at",
                               .symbol = start.name,
                               .location = context.sources.locate(start.range),
                               .help = {"a higher `--effort` allows more steps"}});
    return reports::Property{kProperty, Verdict::Unknown, "none", kOutOfSteps};
  };
  const std::optional<Alphabet> alphabet = Alphabet::of(program, budget);
  if (!alphabet) return too_large();
  std::optional<Facts> facts(std::in_place, program, *alphabet, budget);
  if (budget.exhausted()) return too_large();
  const Loops loops = cut_loops(program, *facts, context.sources, budget, report);
  if (loops.any) facts.emplace(program, *alphabet, budget);
  Program assuming = program;
  std::optional<Facts> hopeful;
  if (assuming.assume_code_predicates()) hopeful.emplace(assuming, *alphabet, budget);
  if (budget.exhausted()) return too_large();
  Model model(*facts, budget);
  return Check(context, model, hopeful ? *hopeful : *facts, report).run(loops.reachable);
}

}  // namespace
}  // namespace peg

void check_peg(const CheckContext& context, reports::FileReport& report) {
  automata::Budget preparation = context.budget(peg::kStepsToCheck);
  peg::Program program = peg::program_of(context.grammar, preparation);
  automata::Budget budget = context.budget(peg::kStepsToCheck + (peg::kStepsPerNode * program.size()));
  report.properties.push_back(peg::check(context, program, budget, report));
  reports::Property& property = report.properties.back();
  if (property.verdict == reports::Verdict::Proved &&
      std::ranges::count(report.findings, "undefined-symbol", &reports::Finding::rule) > 0) {
    property = {property.name, reports::Verdict::Unknown, "none",
                "a rule that is not defined may have choices of its own"};
  }
  report.steps += preparation.used() + budget.used();
}

}  // namespace ambilint
