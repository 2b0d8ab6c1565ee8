#include "analyzer/context_free/ambiguity/unambiguity.h"

#include "analyzer/context_free/ambiguity/exhaustive.h"
#include "analyzer/context_free/ambiguity/lr1.h"
#include "analyzer/context_free/ambiguity/noncanonical.h"
#include "analyzer/context_free/ambiguity/search.h"
#include "analyzer/context_free/budgets.h"
#include "analyzer/context_free/product/normal_form.h"
#include "analyzer/context_free/product/product.h"
#include "automata/side_by_side.h"

namespace ambilint {
namespace {

using reports::Verdict;

constexpr std::uint32_t kFirstAttempts = 2;
constexpr std::uint32_t kAttemptsOnceRefuted = 40;
constexpr std::uint32_t kAttemptsInDoubt = 1000;
constexpr std::size_t kMostExamples = 2000;
/// Findings merge several examples, so `--max-findings` cannot stop the search at its own number.
constexpr std::size_t kExamplesPerFinding = 8;

constexpr auto kOutermost = StackPrecision::Keeps::Outermost;
constexpr std::array<StackPrecision, 7> kFinerPrecisions{{{1, false, kOutermost},
                                                          {1, false},
                                                          {1, true, kOutermost},
                                                          {1, true},
                                                          {2, true, kOutermost},
                                                          {2, true},
                                                          {4, true}}};
constexpr std::size_t kFirstWithLrContexts = 2;
constexpr std::array<std::uint32_t, 3> kProductDepths{1, 3, 8};

class Decider {
 public:
  Decider(const CheckContext& context, const Language& language)
      : context_(context),
        language_(language),
        workbench_(language),
        collector_(workbench_, std::min(kMostExamples, kExamplesPerFinding * context.options.max_findings)) {}

  Unambiguity run() {
    find_conflicts_to_settle();
    if (!proved_by("lalr")) {
      drop_conflicts_beyond_lr1();
      if (!proved_by("lr1")) settle_conflicts();
    }
    return summary();
  }

 private:
  /// Runs `work` on a budget of its own.
  template <class Work>
  void spend(std::uint64_t steps, const Work& work) {
    Budget budget = context_.budget(steps);
    work(budget);
    result_.steps += budget.used();
  }

  [[nodiscard]] std::uint64_t grown(std::uint64_t steps) const {
    return steps * std::clamp<std::uint64_t>(language_.network.states.size() / kUsualStates, 1, kMostGrowth);
  }

  [[nodiscard]] const Language& proof_language() const { return normal_ ? *normal_ : language_; }
  [[nodiscard]] bool refuted() const { return !collector_.examples().empty(); }

  bool proved_by(const std::string& method) {
    if (!conflicts_ || !conflicts_->empty() || refuted() || !context_.uses(method)) return false;
    result_.verdict = Verdict::Proved;
    result_.method = method;
    return true;
  }

  void find_conflicts_to_settle() {
    spend(grown(kStepsForTables), [&](Budget& budget) {
      if (language_.table) conflicts_ = find_conflicts(language_, budget);
      const bool settled = conflicts_ && conflicts_->empty();
      if (settled || language_.groupings.pairs.empty() || language_.precedence() != nullptr) return;
      // Two owners for one pair of parentheses make a conflict, but no second tree.
      std::optional<NormalForm> form = normal_form(language_, SpellingStyle::Fullest, budget);
      if (!form || !form->differs) return;
      normal_ = Language::of(language_.grammar, std::move(form->all), budget);
      if (normal_ && !language_.grammar.conventions.generator.is_lr()) normal_->build_table(budget);
      if (normal_ && !normal_->table) normal_.reset();
      if (normal_) conflicts_ = find_conflicts(*normal_, budget);
    });
    for (const Conflict& conflict : conflicts_ ? std::span(*conflicts_) : std::span<Conflict>()) {
      result_.harmless.insert(productions_of(conflict, proof_language()));
    }
  }

  void drop_conflicts_beyond_lr1() {
    if (!conflicts_ || !context_.uses("lr1")) return;
    spend(grown(kStepsForLr1), [&](Budget& budget) {
      CanonicalLr1 lr1(proof_language());
      std::erase_if(*conflicts_, [&](const Conflict& conflict) { return !lr1.has(conflict, budget); });
    });
  }

  /// Each conflict gets each of `precisions` in turn. It reads nothing that a search changes.
  void drop_harmless(std::vector<Conflict>& conflicts, std::span<const StackPrecision> precisions,
                     Budget& budget) const {
    if (!context_.uses("noncanonical")) return;
    std::vector<std::optional<NoncanonicalTest>> tests(precisions.size());
    const auto harmless = [&](const Conflict& conflict, std::uint64_t most_steps) {
      for (std::size_t at = 0; at < tests.size() && !budget.exhausted(); ++at) {
        if (!tests[at]) tests[at].emplace(proof_language(), precisions[at]);
        BudgetShare share(budget, std::min(most_steps, budget.left() * 7 / 8));
        if (tests[at]->harmless(conflict, share)) return true;
      }
      return false;
    };
    std::erase_if(conflicts, [&](const Conflict& conflict) {
      return harmless(conflict, std::min(kStepsForQuickWalk, budget.left() / 4));
    });
    // One that withstands a long walk too stands in the way of a proof, whatever becomes of the others.
    const auto is_harmless = [&](const Conflict& conflict) { return harmless(conflict, UINT64_MAX); };
    conflicts.erase(conflicts.begin(), std::ranges::find_if_not(conflicts, is_harmless));
  }

  /// Once the verdict is known, a proof is worth something only if all conflicts of a pair of productions get one. The
  /// walks grow longer in rounds, so that the cheap proofs come first.
  void drop_harmless_pairs(std::span<const StackPrecision> precisions, std::uint64_t steps) {
    drop_shown_conflicts();
    if (!conflicts_ || !context_.uses("noncanonical")) return;
    std::vector<std::optional<NoncanonicalTest>> tests(precisions.size());
    spend(steps, [&](Budget& budget) {
      for (const std::uint64_t most_steps : kStepsForWalkInRound) {
        std::set<ProductionPair> stuck;
        std::erase_if(*conflicts_, [&](const Conflict& conflict) {
          const ProductionPair pair = productions_of(conflict, proof_language());
          for (std::size_t at = 0; at < tests.size() && !budget.exhausted() && !stuck.contains(pair); ++at) {
            if (!tests[at]) tests[at].emplace(proof_language(), precisions[at]);
            BudgetShare share(budget, most_steps);
            if (tests[at]->harmless(conflict, share)) return true;
            if (share.exhausted()) break;  // a finer walk is longer still
          }
          stuck.insert(pair);
          return false;
        });
      }
    });
  }

  void drop_shown_conflicts() {
    if (!conflicts_) return;
    std::erase_if(*conflicts_, [&](const Conflict& conflict) {
      const ProductionPair pair = productions_of(conflict, proof_language());
      const bool shown = conflict_search_ ? conflict_search_->is_shown(conflict) : collector_.has(pair);
      if (shown) result_.harmless.erase(pair);
      return shown;
    });
  }

  void search_from_conflicts(std::span<const Conflict> conflicts, std::uint32_t attempts, Budget& budget) {
    if (conflicts.empty() || !language_.can_parse() || !context_.uses("conflict-search")) return;
    if (!conflict_search_) conflict_search_.emplace(proof_language(), collector_, budget);
    conflict_search_->run(conflicts, attempts, budget);
    credit("conflict-search");
  }

  void search_at_random(const RandomSearch& search, Budget& budget) {
    if (!language_.can_parse() || !context_.uses("random-search")) return;
    search.run(collector_, budget);
    credit("random-search");
  }

  void credit(const std::string& method) {
    if (refuted() && result_.method.empty()) result_.method = method;
  }

  [[nodiscard]] std::vector<Conflict> open_conflicts() const { return conflicts_.value_or(std::vector<Conflict>()); }

  void settle_conflicts() {
    spend(grown(kStepsForFirstLook),
          [&](Budget& budget) { search_from_conflicts(open_conflicts(), kFirstAttempts, budget); });
    if (!refuted() && conflicts_) {
      spend(grown(kStepsForNoncanonical),
            [&](Budget& budget) { drop_harmless(*conflicts_, std::array{StackPrecision()}, budget); });
    }
    if (proved_by("noncanonical")) return;
    if (!refuted()) {
      spend(kStepsForFirstLook, [&](Budget& budget) {
        search_from_conflicts(open_conflicts(), kAttemptsOnceRefuted / 4, budget);
        search_at_random({.most_forms = 10 * language_.network.bodies.size(), .first_only = true}, budget);
      });
    }
    for (const std::uint64_t part : {kTrialPart, std::uint64_t{1}}) {
      if (!refuted() && result_.verdict != Verdict::Proved) settle_in_earnest(part);
    }
    if (refuted()) find_other_causes();
  }

  void find_other_causes() {
    result_.verdict = Verdict::Refuted;
    Budget search_budget = context_.budget(4 * language_.once_decided(kStepsForConflictSearch / 4));
    search_from_conflicts(open_conflicts(), kFirstAttempts, search_budget);
    drop_harmless_pairs(std::array{StackPrecision()}, language_.once_decided(kStepsForEasyConflicts));
    search_from_conflicts(open_conflicts(), kAttemptsOnceRefuted, search_budget);
    result_.steps += search_budget.used();
    drop_shown_conflicts();
    const std::size_t open = conflicts_ ? open_pairs().size() : language_.network.bodies.size();
    spend(language_.once_decided(kStepsForOtherCauses), [&](Budget& budget) {
      search_at_random({.seed = 1, .most_forms = open == 0 ? 0 : 20 * language_.network.bodies.size()}, budget);
    });
    drop_shown_conflicts();
    if (!language_.groupings.pairs.empty()) return;  // nothing is said there of conflicts that stay open
    drop_harmless_pairs(std::span(kFinerPrecisions).subspan(kFirstWithLrContexts),
                        language_.once_decided(kStepsForLastConflicts));
  }

  struct ProofAttempt {
    std::string method;  ///< the one that succeeded, if any
    std::optional<std::vector<Conflict>> conflicts;
    std::vector<Sentence> suspects;
    std::uint64_t steps = 0;
  };

  /// The costly proofs beside a long search. Whichever succeeds stops the other, and all that the other did is set
  /// aside.
  void settle_in_earnest(std::uint64_t part) {
    ProofAttempt proof{.conflicts = conflicts_};
    automata::Cancellation settled = false;
    const std::uint64_t steps_before = result_.steps;
    automata::side_by_side(
        part == 1 ? context_.options.jobs : 1,
        [&] {
          prove_in_earnest(proof, part, settled);
          if (!proof.method.empty()) settled = true;
        },
        [&] {
          search_in_earnest(part, settled);
          if (refuted()) settled = true;
        });
    if (refuted()) return;
    conflicts_ = std::move(proof.conflicts);
    if (!proof.method.empty()) {
      result_.steps = steps_before;
      result_.verdict = Verdict::Proved;
      result_.method = proof.method;
      if (conflicts_) conflicts_->clear();
    } else if (language_.can_parse()) {
      spend(kStepsForFirstLook / part, [&](Budget& budget) {
        for (const Sentence& suspect : proof.suspects) collector_.offer(suspect, budget);
      });
      credit("vpda");
    }
    result_.steps += proof.steps;
  }

  void prove_in_earnest(ProofAttempt& proof, std::uint64_t part, const automata::Cancellation& cancellation) const {
    const Language& language = proof_language();
    Budget walk_budget = context_.budget(kStepsForFinerWalks / part);
    Budget product_budget = context_.budget(kStepsForSelfProduct / part);
    walk_budget.stop_on(cancellation);
    product_budget.stop_on(cancellation);
    if (proof.conflicts) drop_harmless(*proof.conflicts, kFinerPrecisions, walk_budget);
    if (proof.conflicts && proof.conflicts->empty() && context_.uses("noncanonical")) proof.method = "noncanonical";
    for (const std::uint32_t depth : kProductDepths) {
      if (!proof.method.empty() || product_budget.exhausted() || !context_.uses("vpda")) break;
      const ProductResult product = find_rivalries(
          language, language, {.stack_depth = depth, .most_rivalries = 20, .both_must_survive = true}, product_budget);
      if (product.proves()) proof.method = "vpda";
      Budget input_budget = context_.budget(kStepsForFirstLook / part);
      std::ranges::move(inputs_of(product, language, input_budget), std::back_inserter(proof.suspects));
    }
    proof.steps = product_budget.used() + walk_budget.used();
  }

  void search_in_earnest(std::uint64_t part, const automata::Cancellation& cancellation) {
    const std::vector<Conflict> conflicts = open_conflicts();
    // A long search is lost on conflicts that no example may reach.
    const auto is_guarded = [&](const Conflict& conflict) { return conflict_search_->is_guarded(conflict); };
    if (part == 1 && conflict_search_ && std::ranges::all_of(conflicts, is_guarded)) part = kGuardedPart;
    const auto stage = [&](std::uint64_t steps, const auto& work) {
      Budget budget = context_.budget(steps / part);
      budget.stop_on(cancellation);
      if (!refuted() && !cancellation) work(budget);
      result_.steps += budget.used();
    };
    const auto at_random = [&](std::uint64_t seed) {
      return [&, seed](Budget& budget) { search_at_random({.seed = seed * part, .first_only = true}, budget); };
    };
    stage(kStepsForLongSearch / 8, at_random(2));
    stage(kStepsForLengths, [&](Budget& budget) {
      if (!proof_language().table || !context_.uses("exhaustive-search")) return;
      result_.safe_length = search_by_length(proof_language(), collector_, budget);
      credit("exhaustive-search");
    });
    stage(kStepsForLongSearch / 4, [&](Budget& budget) {
      for (std::uint32_t attempts = 20; attempts < context_.options.effort * kAttemptsInDoubt && !refuted();
           attempts += 20) {
        if (!budget.exhausted()) search_from_conflicts(conflicts, attempts, budget);
      }
    });
    stage(kStepsForLongSearch, at_random(3));
  }

  [[nodiscard]] std::set<ProductionPair> open_pairs() const {
    std::set<ProductionPair> pairs;
    for (const Conflict& conflict : conflicts_ ? std::span(*conflicts_) : std::span<const Conflict>()) {
      const ProductionPair pair = productions_of(conflict, proof_language());
      if (!collector_.has(pair)) pairs.insert(pair);
    }
    return pairs;
  }

  Unambiguity summary() {
    result_.open = open_pairs();
    std::erase_if(result_.harmless,
                  [&](const ProductionPair& pair) { return result_.open.contains(pair) || collector_.has(pair); });
    for (const Conflict& conflict : conflicts_ ? std::span(*conflicts_) : std::span<Conflict>()) {
      const ProductionPair pair = productions_of(conflict, proof_language());
      if (result_.open.contains(pair) && conflict_search_ && conflict_search_->is_guarded(conflict))
        result_.guarded.insert(pair);
    }
    result_.examples.assign(collector_.examples().begin(), collector_.examples().end());
    if (result_.verdict != Verdict::Unknown) result_.safe_length.reset();
    result_.met_unwritable = result_.verdict == Verdict::Unknown && collector_.met_unwritable();
    return std::move(result_);
  }

  const CheckContext& context_;
  const Language& language_;
  std::unique_ptr<Language> normal_;
  Workbench workbench_;
  Collector collector_;
  std::optional<ConflictSearch> conflict_search_;
  std::optional<std::vector<Conflict>> conflicts_;  ///< those not yet proved harmless; nothing if they are not known
  Unambiguity result_;
};

}  // namespace

Unambiguity decide_unambiguity(const CheckContext& context, const Language& language) {
  return Decider(context, language).run();
}

}  // namespace ambilint
