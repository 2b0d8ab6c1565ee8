#include "analyzer/commands/compare/compare.h"

#include <fmt/core.h>

#include "analyzer/commands/compare/budgets.h"
#include "analyzer/commands/compare/findings.h"
#include "analyzer/commands/compare/proofs/prover.h"
#include "reports/wording.h"

namespace ambilint::comparison {
namespace {

constexpr std::array kAllChanges{kRemovedInput, kAddedInput, kChangedTree};
constexpr std::array<const char*, kChanges> kProperties{"keeps-inputs", "adds-no-inputs", "keeps-trees"};

class Comparison {
 public:
  Comparison(Side& old, Side& now)
      : context_(now.context()), pairing_(old, now), prover_(pairing_), search_(pairing_) {}

  /// A search at the edits is cheaper than a proof that fails, and a proof than a search that does.
  void run(reports::FileReport& report) {
    prover_.try_quick_proofs();
    Budget at_edits = context_.budget(kStepsAtEdits);
    search_.at_edits(open(), prover_.forks(), at_edits);
    const std::uint64_t thrift =
        search_.has(kRemovedInput) || (search_.has(kChangedTree) && has_large_table()) ? kThriftAfterALoss : 1;
    prover_.economise(thrift);
    for (const Change change : kAllChanges) {
      if (!search_.has(change)) prover_.try_to_rule_out(change);
    }
    const std::uint64_t states =
        pairing_.old.language().network.states.size() + pairing_.now.language().network.states.size();
    Budget elsewhere =
        context_.budget(std::clamp(kSearchStepsPerState * states, kLeastStepsElsewhere, kMostStepsElsewhere / thrift));
    search_.elsewhere(open(), prover_.forks(), elsewhere);

    for (const Change change : kAllChanges) report.properties.push_back(property_of(change));
    for (const Search::Found& found : search_.found()) report.findings.push_back(finding_for(found, pairing_));
    report.steps += prover_.steps() + at_edits.used() + elsewhere.used() + pairing_.from[0].translation.steps +
                    pairing_.from[1].translation.steps;
  }

 private:
  [[nodiscard]] bool has_large_table() const {
    const Language& language = pairing_.now.language();
    return language.table && language.table->automaton().states.size() > kStatesOfALargeTable;
  }

  [[nodiscard]] Wanted open() const {
    Wanted wanted{};
    for (const Change change : kAllChanges) wanted[change] = prover_.method(change).empty() && !search_.has(change);
    return wanted;
  }

  [[nodiscard]] reports::Property property_of(Change change) const {
    if (search_.has(change)) return {kProperties[change], reports::Verdict::Refuted, "search"};
    if (!prover_.method(change).empty()) return {kProperties[change], reports::Verdict::Proved, prover_.method(change)};
    if (std::ranges::any_of(search_.found(), [&](const auto& found) { return found.difference.change == change; }))
      return {kProperties[change], reports::Verdict::Unknown, "none",
              "the change that showed depends on code or another part that is not modelled"};
    const std::string unpaired = unpaired_tokens(pairing_);
    return {kProperties[change], reports::Verdict::Unknown, "none",
            fmt::format("{}; no such change showed in {}, and a higher `--effort` tries more",
                        unpaired.empty() ? prover_.obstacle(change) : unpaired,
                        reports::counted(search_.inputs_run(), "input"))};
  }

  const CheckContext& context_;
  Pairing pairing_;
  Prover prover_;
  Search search_;
};

}  // namespace
}  // namespace ambilint::comparison

namespace ambilint {

reports::FileReport compare_grammars(const CheckContext& old, const CheckContext& now) {
  comparison::Side before(old, now.grammar);
  comparison::Side after(now, old.grammar);
  reports::FileReport report{.steps = before.steps() + after.steps()};
  std::string obstacle = "the tables of a grammar outgrew their budget; a higher `--effort` allows more";
  try {
    if (before.is_ready() && after.is_ready()) comparison::Comparison(before, after).run(report);
  } catch (const JobError& error) {
    obstacle = error.what();
  }
  if (!report.properties.empty()) return report;
  for (const char* name : comparison::kProperties)
    report.properties.push_back({.name = name, .method = "none", .reason = obstacle});
  return report;
}

}  // namespace ambilint
