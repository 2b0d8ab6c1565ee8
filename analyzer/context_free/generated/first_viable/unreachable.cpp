// `unreachable-alternative`: the findings for the ways that are proved never to be taken.
#include <fmt/core.h>

#include <map>
#include <queue>

#include "analyzer/context_free/budgets.h"
#include "analyzer/context_free/findings/alternative_edits.h"
#include "analyzer/context_free/findings/finding_parts.h"
#include "analyzer/context_free/findings/harm.h"
#include "analyzer/context_free/generated/first_viable/covering.h"
#include "analyzer/context_free/generated/first_viable/first_viable.h"
#include "analyzer/context_free/network/production_text.h"

namespace ambilint::first_viable {
namespace {

using reports::Finding;
using reports::Level;

constexpr std::uint32_t kTreesSearched = 8;
constexpr std::size_t kMostWaysShown = 6;
constexpr std::size_t kLongestPartShown = 60;
/// A choice between this many single symbols is a list of words, in which it does not matter which one matches.
constexpr std::ptrdiff_t kLeastWordsInList = 8;

class UnreachableWays {
 public:
  UnreachableWays(const CheckContext& context, Workbench& workbench, TopDownParser& parser, Budget& budget)
      : context_(context),
        grammar_(context.grammar),
        workbench_(workbench),
        language_(workbench.language()),
        parser_(parser),
        decisions_(*parser.decisions()),
        parts_(context),
        budget_(budget),
        cheapest_(grammar_.rules.size(), kNone) {
    for (const Body& body : language_.network.bodies) {
      if (body.production == kNone) continue;
      Symbol& best = cheapest_[grammar_.origin_of_rule(grammar_.productions[body.production].rule)];
      if (cost(body.nonterminal) < cost(best)) best = body.nonterminal;
    }
  }

  /// The ways that one rival covers are one finding.
  std::vector<Finding> findings(const std::vector<CoveredWay>& covered) {
    std::vector<Finding> all;
    std::map<std::pair<PointId, bool>, std::size_t> by_rival;
    if (covered.empty()) return all;
    const Vocabulary vocabulary(workbench_);
    const Harm harm(workbench_, vocabulary);
    for (const CoveredWay& one : covered) {
      const std::optional<Example> example = example_of(one.way);
      const bool harmless = is_harmless(one, example, harm) || is_included(one, vocabulary);
      const auto [known, is_new] = by_rival.try_emplace({one.rivals.front(), harmless}, all.size());
      if (is_new) {
        all.push_back(describe(one, example, harmless));
      } else if (all[known->second].related.size() < kMostWaysShown) {
        all[known->second].related.push_back(
            {"this is never taken either", context_.sources.locate(range_of(one.way))});
      }
      all[known->second].causes.push_back(key_of(one.way));
    }
    return all;
  }

  /// Whether `example` has a tree that loses just where a covered way is.
  [[nodiscard]] bool repeats(const Example& example, const std::vector<CoveredWay>& covered) const {
    const std::uint32_t top = first_difference(example.first, example.second);
    const ProductionId earlier = std::min(example.first[top].production, example.second[top].production);
    const ProductionId later = std::max(example.first[top].production, example.second[top].production);
    return std::ranges::any_of(covered, [&](const CoveredWay& one) {
      const Point& way = decisions_[one.way];
      if (way.production != later) return false;
      if (way.opens_node()) return earlier != later || way.is_operator();
      return std::ranges::count(one.rivals, earlier, [&](PointId rival) { return decisions_[rival].production; }) > 0;
    });
  }

  [[nodiscard]] Finding undecided(const std::vector<PointId>& open) const {
    const std::string others = open.size() > 1 ? fmt::format(", and {} more,", open.size() - 1) : "";
    Finding finding = at(open.front(), "undecided", Level::Note,
                         fmt::format("it is not known whether {}{} can ever be taken", title_of(open.front()), others));
    finding.help = {"the steps ran out; a higher `--effort` allows more"};
    finding.causes = {"undecided: " + key_of(open.front())};
    return finding;
  }

 private:
  [[nodiscard]] Cost cost(Symbol symbol) const {
    return symbol == kNone ? kImpossible : language_.certain.of_symbol(symbol);
  }

  [[nodiscard]] SourceRange range_of(PointId id) const {
    const Point& point = decisions_[id];
    if (point.production == kNone) return grammar_.rules[point.rule].range;
    return point.part != nullptr ? point.part->range : grammar_.productions[point.production].label_range;
  }

  [[nodiscard]] std::string title_of(PointId id) const {
    const Point& point = decisions_[id];
    if (point.kind != Point::Kind::Way) return "what follows it";
    if (point.opens_node()) return parts_.title(point.production);
    const std::string text = expr_text(grammar_, *point.part);
    if (text.size() <= kLongestPartShown) return "`" + text + "`";
    return fmt::format("the part on line {}", context_.sources.locate(point.part->range).line);
  }

  [[nodiscard]] std::string key_of(PointId id) const {
    const Point& way = decisions_[id];
    return "unreachable " + production_cause(grammar_, way.production) +
           (way.opens_node() ? "" : ": " + expr_text(grammar_, *way.part));
  }

  [[nodiscard]] Finding at(PointId way, std::string rule, Level level, std::string message) const {
    Finding finding = parts_.at(decisions_[way].production, std::move(rule), level, std::move(message));
    finding.location = context_.sources.locate(range_of(way));
    return finding;
  }

  [[nodiscard]] const Expr& expr_of(PointId way) const {
    const Point& point = decisions_[way];
    return point.opens_node() ? grammar_.productions[point.production].body : *point.part;
  }

  /// Nothing is misread if it matches just what its rival does, or nothing at all, or is one word of a long list, or if
  /// the parser makes of its text what it would have.
  [[nodiscard]] bool is_harmless(const CoveredWay& covered, const std::optional<Example>& example,
                                 const Harm& harm) const {
    const Point& way = decisions_[covered.way];
    // A label is there for some code, which never runs.
    const Production& own = grammar_.productions[way.production];
    const ProductionId rival = decisions_[covered.rivals.front()].production;
    if (way.opens_node() && own.labelled && own.label != grammar_.productions[rival].label) return false;
    const auto is_word = [&](PointId id) {
      return decisions_[id].kind == Point::Kind::Way &&
             (expr_of(id).kind == ExprKind::Token || expr_of(id).kind == ExprKind::Rule);
    };
    const bool empty = expr_of(covered.way).kind == ExprKind::Sequence && expr_of(covered.way).children.empty();
    const std::vector<PointId>& siblings = decisions_[decisions_.before(covered.way).front()].onward;
    const std::ptrdiff_t words = std::ranges::count_if(siblings, is_word);
    const bool listed = expr_of(covered.way).kind == ExprKind::Token && words >= kLeastWordsInList;
    const bool is_choice =
        !way.optional && !decisions_[covered.rivals.front()].optional && !decisions_[covered.rivals.front()].again;
    return covered.exactly || empty || listed ||
           (is_choice && example && has_two_trees(*example) && harm.reads_alike(example->first, example->second));
  }

  /// Whether it only names a rule to which an earlier way leads as well.
  [[nodiscard]] bool is_included(const CoveredWay& covered, const Vocabulary& vocabulary) const {
    const auto rule_of = [&](PointId id) {
      const Point& way = decisions_[id];
      const bool is_plain = way.kind == Point::Kind::Way && !way.optional && !way.again &&
                            !(way.opens_node() && grammar_.productions[way.production].labelled);
      return is_plain && expr_of(id).kind == ExprKind::Rule ? grammar_.origin_of_rule(expr_of(id).id) : kNone;
    };
    const RuleId own = rule_of(covered.way);
    const RuleId rival = rule_of(covered.rivals.front());
    return own != kNone && rival != kNone && !vocabulary.lists_soft_keywords(own) && vocabulary.includes(rival, own);
  }

  [[nodiscard]] bool has_two_trees(const Example& example) const {
    return !example.first.nodes.empty() && example.first[0].same_span(example.second[0]) &&
           signature(example.first, language_.network) != signature(example.second, language_.network);
  }

  [[nodiscard]] SourceRange whole_range_of(PointId id) const {
    const Point& way = decisions_[id];
    return way.opens_node() ? whole_range(grammar_.productions[way.production]) : way.part->range;
  }

  Finding describe(const CoveredWay& covered, const std::optional<Example>& example, bool harmless) {
    const Point& way = decisions_[covered.way];
    const PointId rival = covered.rivals.front();
    const bool after_loop = decisions_[rival].optional || decisions_[rival].again;
    const std::string winner =
        covered.rivals.size() == 1 ? title_of(rival) + " comes first and matches" : "earlier alternatives match";
    Finding finding = at(covered.way, "unreachable-alternative", harmless ? Level::Note : Level::Warning,
                         fmt::format("{} never takes {}: {} all that it does", grammar_.conventions.generator.name,
                                     title_of(covered.way), winner));
    finding.caption = "this is never taken";
    for (const PointId each : std::span(covered.rivals).first(std::min(covered.rivals.size(), kMostWaysShown / 2))) {
      finding.related.push_back({"this takes its input", context_.sources.locate(range_of(each))});
    }
    if (example) finding.witness = parts_.witness(example->sentence, std::span(&example->second, 1), workbench_);
    const std::string own = title_of(covered.way);
    if (after_loop || way.optional || decisions_[rival].kind != Point::Kind::Way) {
      finding.help = {fmt::format("remove {}, or keep {} from taking its text", own,
                                  title_of(rival) == own ? "the one before it" : title_of(rival))};
      return finding;
    }
    const std::string move = fmt::format("move {} above {}", own, title_of(rival));
    finding.help = {covered.exactly
                        ? fmt::format("remove {}, or make it differ from {} in a token", own, title_of(rival))
                        : fmt::format("{}, which matches more; or remove it", move)};
    const SourceRange range = whole_range_of(covered.way);
    std::optional<reports::Fix> moved = move_of(range, whole_range_of(rival), move, context_);
    if (moved && !covered.exactly && !harmless) finding.fixes.push_back(std::move(*moved));
    if (auto removal = removal_of(range, "remove " + own, context_)) finding.fixes.push_back(std::move(*removal));
    return finding;
  }

  /// The cheapest symbols between two points of a rule.
  std::optional<Word> symbols_between(PointId from, PointId to) {
    std::map<PointId, std::pair<PointId, Symbol>> reached;
    using Step = std::tuple<Cost, PointId, PointId, Symbol>;
    std::priority_queue<Step, std::vector<Step>, std::greater<>> queue;
    for (queue.emplace(0, from, kNone, kNone); !queue.empty() && !reached.contains(to) && budget_.spend(2);) {
      const auto [spent, id, previous, by] = queue.top();
      queue.pop();
      if (spent == kImpossible || !reached.try_emplace(id, previous, by).second) continue;
      const Point& point = decisions_[id];
      Symbol symbol = point.kind == Point::Kind::Call ? cheapest_[point.callee] : kNone;
      for (const Symbol terminal : point.terminals) symbol = cost(terminal) < cost(symbol) ? terminal : symbol;
      const bool reads = point.kind == Point::Kind::Call || point.kind == Point::Kind::Read;
      for (const PointId next : point.onward)
        queue.emplace(add_costs(spent, reads ? cost(symbol) : 0), next, id, symbol);
    }
    if (!reached.contains(to)) return std::nullopt;
    Word symbols;
    for (PointId id = to; id != kNone; id = reached[id].first) {
      if (reached[id].second != kNone) symbols.push_back(reached[id].second);
    }
    std::ranges::reverse(symbols);
    return symbols;
  }

  /// An input that is made by way of `way`, with the parser's tree, if that is known, and one that has its production.
  std::optional<Example> example_of(PointId way) {
    const Point& point = decisions_[way];
    const StateId start = language_.network.bodies[decisions_.body_of(point.production)].start;
    std::optional<Word> symbols = symbols_between(decisions_.start_of(point.rule), way);
    const std::optional<Word> rest = symbols_between(way, Decisions::stop_of(point.rule));
    if (!symbols || !rest || !language_.certain.used(start)) return std::nullopt;
    symbols->insert(symbols->end(), rest->begin(), rest->end());
    const Context around = language_.certain.context_of(start, budget_);
    const std::optional<Word> word = language_.certain.expand(around.around(*symbols), budget_);
    if (!word || !workbench_.write(*word)) return std::nullopt;
    const Sentence sentence{around.entry, *word};
    BudgetShare share(budget_, kStepsToConfirm);
    Start from = Start::of_entry(language_.network, sentence.entry);
    from.conditional_bodies = false;
    std::vector<Derivation> trees =
        workbench_.trees(*word, from, kTreesSearched, share).value_or(std::vector<Derivation>());
    std::erase_if(trees, [&](const Derivation& tree) {
      return std::ranges::count(tree.nodes, point.production, &Derivation::Node::production) == 0;
    });
    if (trees.empty()) return std::nullopt;
    const ParserRun run = parser_.run({*word}, "", sentence.entry, share);
    const std::vector<std::uint32_t> chosen = signature(run.tree, language_.network);
    const auto other = std::ranges::find_if(
        trees, [&](const Derivation& tree) { return signature(tree, language_.network) != chosen; });
    return Example{sentence, run.tree, other == trees.end() ? trees.front() : *other};
  }

  const CheckContext& context_;
  const Grammar& grammar_;
  Workbench& workbench_;
  const Language& language_;
  TopDownParser& parser_;
  const Decisions& decisions_;
  FindingParts parts_;
  Budget& budget_;
  std::vector<Symbol> cheapest_;  ///< of each rule's nonterminals
};

}  // namespace

void report_unreachable_alternatives(const CheckContext& context, Workbench& workbench, TopDownParser& parser,
                                     const Unambiguity& unambiguity, reports::FileReport& report) {
  Budget proofs = context.budget(kStepsToCoverWays);
  const Covering covering = find_covered_ways(*parser.decisions(), context.grammar, proofs);
  Budget examples = context.budget(kStepsForCoveredExamples);
  UnreachableWays ways(context, workbench, parser, examples);
  std::set<std::string> repeated;
  for (const auto& [conflict, example] : unambiguity.examples) {
    if (ways.repeats(example, covering.covered)) repeated.insert(FindingParts(context).cause_key(conflict));
  }
  for (Finding& finding : report.findings) {
    if (finding.rule != "ambiguity" || finding.level == Level::Note) continue;
    if (!std::ranges::all_of(finding.causes, [&](const std::string& cause) { return repeated.contains(cause); }))
      continue;
    finding.level = Level::Note;
    finding.notes.emplace_back("the alternative that loses is reported as `unreachable-alternative`");
  }
  std::ranges::move(ways.findings(covering.covered), std::back_inserter(report.findings));
  if (!covering.open.empty()) report.findings.push_back(ways.undecided(covering.open));
  report.steps += proofs.used() + examples.used();
}

}  // namespace ambilint::first_viable
