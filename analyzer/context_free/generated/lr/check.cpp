#include "analyzer/context_free/generated/lr/check.h"

#include <fmt/core.h>

#include "analyzer/context_free/budgets.h"
#include "analyzer/context_free/findings/finding_parts.h"
#include "analyzer/context_free/generated/lr/declarations.h"
#include "analyzer/context_free/generated/lr/losses.h"
#include "analyzer/context_free/generated/lr/parsers.h"
#include "analyzer/context_free/generated/lr/trimming.h"
#include "analyzer/context_free/network/production_text.h"
#include "automata/cover.h"
#include "reports/wording.h"

namespace ambilint {
namespace {

using reports::Finding;
using reports::Level;

constexpr std::size_t kMostDeadExplained = 200;

class LrCheck {
 public:
  LrCheck(const CheckContext& context, Workbench& workbench, reports::FileReport& report)
      : context_(context),
        grammar_(context.grammar),
        language_(workbench.language()),
        workbench_(workbench),
        report_(report),
        parts_(context),
        tool_(grammar_.conventions.generator.name),
        actions_(language_),
        contests_(actions_.contests()) {}

  void run() {
    if (const ProductionId useless = production_that_upsets_tables(language_); useless != kNone)
      return give_up(useless);
    if (context_.wants("ineffective-declaration")) {
      std::ranges::move(ineffective_declarations(context_, actions_, contests_), std::back_inserter(report_.findings));
    }
    for (const Refusal& refusal : refusals_of(language_)) report_refusal(refusal);
    if (workbench_.generated() == nullptr || contests_.empty()) return;
    if (context_.wants("lost-input") || context_.wants("unreachable-alternative")) find_losses();
    report_recovery_conflicts();
    for (Finding& finding : report_.findings) {
      if (!actions_.forks() || finding.rule != "ambiguity" || !finding.witness->lost.value_or(false)) continue;
      finding.level = Level::Warning;
      finding.notes.emplace_back(
          "no `%dprec` or `%merge` settles it, so the parser stops with \"syntax is ambiguous\"");
    }
  }

 private:
  /// What one removed action costs.
  struct Harm {
    Loss loss;
    std::vector<ProductionId> dead;
  };

  void give_up(ProductionId useless) {
    const std::string reason = fmt::format(
        "{} miscomputes the tables that `lr.type` names when an unused alternative stands before a used one", tool_);
    Finding& finding = report_.findings.emplace_back(
        parts_.at(useless, "undecided", Level::Note, reason + ", so it is not known what its parser does"));
    finding.help.push_back(fmt::format("remove {}, or move it to the end", parts_.title(useless)));
    finding.causes = {"lost: not known"};
    const auto has_precedence = [](const Production& production) { return production.precedence.has_value(); };
    if (std::ranges::none_of(grammar_.productions, has_precedence)) return;
    for (reports::Property& property : report_.properties)
      property = {.name = property.name, .method = "none", .reason = reason};
  }

  void find_losses() {
    LossSearch search(workbench_, contests_);
    Budget budget = context_.budget(kStepsForLosses + kLossStepsPerState * language_.network.states.size());
    Budget short_budget = context_.budget(kStepsForShortInputs);
    search.try_short_inputs(short_budget);
    bool complete = search.try_each_production(budget);
    complete = search.try_each_removed_action(budget) && complete;
    search.try_at_random(budget);
    if (!complete) report_doubt(kNone, "the steps ran out before each conflict was tried for an input that it loses");

    Budget last_budget = context_.budget(kStepsForTrimming);
    std::map<ProductionPair, Harm> harms;
    for (const auto& [pair, loss] : search.losses()) harms.emplace(pair, Harm{loss});
    add_dead_alternatives(search, harms, last_budget);
    for (const bool known : {false, true}) report_harms(harms, known, search, last_budget);
    report_.steps += budget.used() + short_budget.used() + last_budget.used();
  }

  [[nodiscard]] bool holds(const Derivation& tree, ProductionId production) const {
    return std::ranges::any_of(tree.nodes, [&](const Derivation::Node& node) {
      return !node.is_leaf() && language_.origin_of(node.body) == production;
    });
  }

  void add_dead_alternatives(LossSearch& search, std::map<ProductionPair, Harm>& harms, Budget& budget) {
    const Network& network = language_.network;
    std::map<ProductionId, BodyId> unseen;
    for (BodyId body = 0; body < network.bodies.size(); ++body) {
      const ProductionId production = language_.origin_of(body);
      if (production == kNone) continue;
      // A loop that cannot go round again loses inputs, but is no alternative of the user's.
      const Rule& rule = grammar_.rules[grammar_.productions[production].rule];
      if (!rule.helper || !rule.name.ends_with('+')) unseen.try_emplace(production, body);
    }
    const auto drop = [&](const std::vector<bool>& taken) {
      for (BodyId body = 0; body < network.bodies.size(); ++body) {
        if (taken[body]) unseen.erase(language_.origin_of(body));
      }
    };
    drop(search.taken());
    if (unseen.empty() || !context_.wants("unreachable-alternative")) return;
    std::optional<std::vector<bool>> alive;
    // No run can have shown a rule that recovers from errors, so that alone is no reason for the proof in a large
    // grammar.
    const auto is_in_some_input = [&](const auto& entry) {
      return language_.certain.used(network.bodies[entry.second].start);
    };
    if (network.states.size() <= kMostStatesToEnumerate || std::ranges::any_of(unseen, is_in_some_input)) {
      BudgetShare share(budget, budget.left() * 3 / 4);
      alive = bodies_in_accepting_runs(actions_, contests_, share);
    }
    const std::map<BodyId, Contest> outvoted = never_reduced();
    if (alive) drop(*alive);
    std::size_t explained = 0;
    for (const auto& [production, body] : unseen) {
      if (!alive && !outvoted.contains(body)) {
        if (language_.certain.used(network.bodies[body].start) && explained++ < kMostDeadExplained) {
          report_doubt(production,
                       fmt::format("it is not known whether {} ever takes {}", tool_, parts_.title(production)));
        }
        continue;
      }
      std::optional<Loss> loss = explained++ < kMostDeadExplained ? search.input_needing(body, budget) : std::nullopt;
      if (loss) {
        const ProductionPair pair{loss->departure.wanted, loss->departure.taken};
        Harm& harm = harms.try_emplace(pair, Harm{*loss}).first->second;
        // An input that is lost shows more harm than one that is only read in another way.
        const bool shows_more = harm.loss.lost && !loss->lost && holds(harm.loss.tree, production);
        if (!shows_more && (production == pair.first || harm.dead.empty())) harm.loss = std::move(*loss);
        harm.dead.insert(production == pair.first ? harm.dead.begin() : harm.dead.end(), production);
      } else if (const auto contest = outvoted.find(body); contest != outvoted.end()) {
        report_without_example(production, contest->second);
      }
    }
  }

  /// The bodies that have no reduction left, each with one place where it lost.
  [[nodiscard]] std::map<BodyId, Contest> never_reduced() const {
    const LrAutomaton& lr = language_.table->automaton();
    std::map<BodyId, Contest> losers;
    for (const Contest& contest : contests_) {
      for (const LrItem& reduction : contest.reductions) losers.try_emplace(actions_.body_of(reduction), contest);
    }
    for (LrState state = 0; state < lr.states.size(); ++state) {
      for (const LrItem& reduction : lr.states[state].reductions) {
        const BodyId body = actions_.body_of(reduction);
        if (!language_.table->reachable(state) || !losers.contains(body)) continue;
        const auto wins = [&](Symbol terminal) { return actions_.allows(state, body, terminal); };
        if (std::ranges::any_of(automata::members(lr.lookaheads[reduction.node]), wins)) losers.erase(body);
      }
    }
    return losers;
  }

  [[nodiscard]] std::string cause_of(const ProductionPair& pair) const { return "lost: " + parts_.cause_key(pair); }

  void report_harms(const std::map<ProductionPair, Harm>& harms, bool known, LossSearch& search, Budget& budget) {
    std::vector<const Harm*> lost;
    for (const auto& [pair, harm] : harms) {
      if (context_.options.known_causes.contains(cause_of(pair)) != known) continue;
      if (harm.dead.empty()) {
        lost.push_back(&harm);
      } else {
        report_dead(pair, harm);
      }
    }
    // Those that parentheses get round are kept apart, so that they neither hide a worse one nor pass for it.
    std::ranges::stable_sort(lost, {}, [](const Harm* harm) { return harm->loss.sentence.word.size(); });
    std::array<std::vector<std::pair<const Loss*, std::optional<Word>>>, 2> grave_and_mild;
    for (const Harm* harm : lost) {
      std::optional<Word> way_round = search.way_round(harm->loss, budget);
      grave_and_mild[way_round ? 1 : 0].emplace_back(&harm->loss, std::move(way_round));
    }
    for (const auto& some : grave_and_mild) {
      std::vector<ProductionPair> pairs;
      pairs.reserve(some.size());
      for (const auto& [loss, way_round] : some) pairs.emplace_back(loss->departure.wanted, loss->departure.taken);
      for (const automata::CoverGroup& group : automata::cover(pairs)) {
        Finding finding =
            lost_input(*some[group.members.front()].first, some[group.members.front()].second, group.shared);
        for (const std::size_t member : group.members) {
          finding.causes.push_back(cause_of(pairs[member]));
          for (const ProductionId party : {pairs[member].first, pairs[member].second})
            parts_.relate(finding, party, "inputs are lost with this too");
        }
        if (group.members.size() > 1) {
          finding.notes.push_back("the same happens with " +
                                  reports::counted(group.members.size() - 1, "more alternative"));
        }
        report_.findings.push_back(std::move(finding));
      }
    }
  }

  void add_evidence(Finding& finding, const Loss& loss, ProductionId at) {
    const Departure& departure = loss.departure;
    const Reason reason = reason_for(departure, language_);
    finding.kind = departure.kind == Departure::Kind::Conflict ? "conflict" : "precedence";
    finding.witness = parts_.witness(loss.sentence, {&loss.tree, 1}, workbench_);
    finding.notes.push_back(reason.text);
    const std::string needed = departure.wanted_shift ? "the input needs this to go on" : "the input needs this to end";
    const std::string taken =
        departure.took_shift ? tool_ + " goes on with this instead" : tool_ + " ends this instead";
    finding.caption = at == departure.wanted ? needed : at == departure.taken ? taken : "this is never reached";
    parts_.relate(finding, departure.wanted, needed);
    parts_.relate(finding, departure.taken, taken);
    const std::string next = workbench_.name_of(departure.terminal);
    if (departure.kind != Departure::Kind::Conflict) {
      finding.related.push_back({"by this precedence", context_.sources.locate(reason.culprit)});
      finding.help.push_back(
          fmt::format("precedence cannot choose here, since each choice is right for some input; give {} a rule of its "
                      "own, or put off the choice until after `{}`",
                      parts_.title(departure.wanted_shift ? departure.taken : departure.wanted), next));
    } else if (!loss.lost) {
      finding.help.push_back(
          fmt::format("remove it, or take what it matches out of {}", parts_.title(departure.taken)));
    } else {
      const ProductionId early = departure.wanted_shift ? departure.taken : departure.wanted;
      finding.help.push_back(
          fmt::format("write out {} where it is used, so that the parser need not choose before it has read `{}`",
                      parts_.rule_title(grammar_.productions[early].rule), next));
    }
  }

  Finding lost_input(const Loss& loss, const std::optional<Word>& way_round, ProductionId shared) {
    const Departure& departure = loss.departure;
    const ProductionId at = shared == kNone ? departure.taken : shared;
    const ProductionId needed = departure.wanted == kNone ? departure.taken : departure.wanted;
    Finding finding = parts_.at(at, "lost-input", way_round ? Level::Note : Level::Warning,
                                fmt::format("{} rejects an input that {} describes, because of {}", tool_,
                                            parts_.rule_title(grammar_.productions[needed].rule),
                                            departure.kind == Departure::Kind::Conflict ? "a conflict" : "precedence"));
    add_evidence(finding, loss, at);
    if (const std::optional<WrittenText> text = way_round ? workbench_.write(*way_round) : std::nullopt) {
      finding.witness->readings.front().spelling = text->text;
    }
    return finding;
  }

  void report_dead(const ProductionPair& pair, const Harm& harm) {
    const ProductionId dead = harm.dead.front();
    // An ambiguity that is reported for the same two alternatives says it all.
    const bool told = !harm.loss.lost && std::ranges::any_of(report_.findings, [&](const Finding& other) {
      return other.level != Level::Note && std::ranges::count(other.causes, parts_.cause_key(pair)) > 0;
    });
    Finding finding = parts_.at(dead, "unreachable-alternative",
                                harm.loss.lost ? Level::Error
                                : told         ? Level::Note
                                               : Level::Warning,
                                fmt::format("{} never takes {}", tool_, parts_.title(dead)));
    add_evidence(finding, harm.loss, dead);
    finding.causes = {cause_of(pair)};
    for (const ProductionId other : std::span(harm.dead).subspan(1))
      parts_.relate(finding, other, "so this is never taken either");
    if (harm.dead.size() > 1)
      finding.notes.push_back("that also cuts off " + reports::counted(harm.dead.size() - 1, "more alternative"));
    report_.findings.push_back(std::move(finding));
  }

  [[nodiscard]] ProductionId winner_of(const Contest& contest) const {
    const LrAction winner = actions_.winner(contest.state, contest.terminal);
    if (winner == kNoAction) return kNone;
    return language_.origin_of(
        winner == kShiftAction ? actions_.body_of(actions_.shifters(contest.state, contest.terminal).front()) : winner);
  }

  /// For an alternative that no input holds, such as one with `error`.
  void report_without_example(ProductionId dead, const Contest& contest) {
    Finding finding = parts_.at(dead, "unreachable-alternative", Level::Warning,
                                fmt::format("{} never takes {}", tool_, parts_.title(dead)));
    finding.kind = "conflict";
    finding.caption = "this loses wherever it could end";
    parts_.relate(finding, winner_of(contest),
                  fmt::format("before {}, {} takes this", workbench_.name_of(contest.terminal), tool_));
    finding.help.emplace_back("remove it, or make it differ from the other in a token");
    finding.causes = {cause_of({dead, winner_of(contest)})};
    report_.findings.push_back(std::move(finding));
  }

  /// No input holds `error`, so neither a proof nor an example speaks of these.
  void report_recovery_conflicts() {
    const Network& network = language_.network;
    const bool expected = grammar_.conventions.expected_conflicts == language_.table->conflict_counts();
    std::set<std::string> causes;
    for (const Finding& finding : report_.findings) causes.insert(finding.causes.begin(), finding.causes.end());
    for (const Contest& contest : contests_) {
      const ProductionId winner = winner_of(contest);
      for (const LrItem& reduction : contest.reductions) {
        const BodyId body = actions_.body_of(reduction);
        const ProductionId loser = language_.origin_of(body);
        if (winner == kNone || actions_.winner(contest.state, contest.terminal) == body ||
            actions_.lost_to_precedence(contest.state, body, contest.terminal)) {
          continue;
        }
        const auto recovers = [&](ProductionId production) {
          bool found = false;
          for_each_expr(grammar_.productions[production].body, [&](const Expr& expr) {
            found = found || (expr.kind == ExprKind::Token && grammar_.tokens[expr.id].name == "error");
          });
          return found;
        };
        const bool in_recovery = network.terminals[contest.terminal].in_no_input || recovers(loser) || recovers(winner);
        const std::string cause = parts_.cause_key({loser, winner});
        if (!in_recovery || causes.contains("lost: " + cause) || !causes.insert(cause).second) continue;
        Finding finding = parts_.at(loser, "lookahead-conflict", expected ? Level::Note : Level::Warning,
                                    fmt::format("{} and {} conflict while {} recovers from an error",
                                                parts_.title(loser), parts_.title(winner), tool_));
        finding.kind = "recovery";
        parts_.relate(finding, winner,
                      fmt::format("before {}, {} takes this", workbench_.name_of(contest.terminal), tool_));
        finding.help.emplace_back("keep one rule that recovers at this place, and end it with a token");
        finding.causes = {cause};
        report_.findings.push_back(std::move(finding));
      }
    }
  }

  void report_refusal(const Refusal& refusal) {
    Finding finding = parts_.at(
        refusal.first, "lookahead-conflict", Level::Error,
        fmt::format("{} builds no parser, since {} and {} can both end before {}", tool_, parts_.title(refusal.first),
                    parts_.title(refusal.second), workbench_.name_of(refusal.terminal)));
    finding.kind = "reduce-reduce";
    parts_.relate(finding, refusal.second, "this can end there too");
    finding.help.emplace_back("merge the two rules, or give one of them a higher priority");
    finding.causes = {"refused: " + parts_.cause_key({refusal.first, refusal.second})};
    report_.findings.push_back(std::move(finding));
  }

  void report_doubt(ProductionId production, const std::string& message) {
    const ProductionId at =
        production == kNone ? grammar_.rules[grammar_.entry_points.front()].productions.front() : production;
    Finding& finding =
        report_.findings.emplace_back(parts_.at(grammar_.origin_of(at), "undecided", Level::Note, message));
    finding.help.emplace_back("a higher `--effort` allows more steps");
    finding.causes = {"lost: " + (production == kNone ? "not known" : production_cause(grammar_, production))};
  }

  const CheckContext& context_;
  const Grammar& grammar_;
  const Language& language_;
  Workbench& workbench_;
  reports::FileReport& report_;
  FindingParts parts_;
  const std::string& tool_;
  LrActions actions_;
  std::vector<Contest> contests_;
};

}  // namespace

void check_lr_parser(const CheckContext& context, Workbench& workbench, reports::FileReport& report) {
  if (workbench.language().table) return LrCheck(context, workbench, report).run();
  if (!context.wants("lost-input")) return;
  const Rule& start = context.grammar.rules[context.grammar.entry_points.front()];
  report.findings.push_back(
      {.rule = "undecided",
       .level = Level::Note,
       .message = "the LR table outgrew its budget, so it is not known whether the parser loses inputs",
       .symbol = start.name,
       .location = context.sources.locate(start.range),
       .help = {"a higher `--effort` allows more steps"},
       .causes = {"lost: not known"}});
}

}  // namespace ambilint
