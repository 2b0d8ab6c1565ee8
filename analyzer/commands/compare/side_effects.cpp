#include "analyzer/commands/compare/side_effects.h"

#include <fmt/core.h>

#include <cctype>

#include "analyzer/commands/compare/budgets.h"
#include "analyzer/commands/compare/findings.h"
#include "analyzer/commands/compare/proofs/prover.h"

namespace ambilint::comparison {
namespace {

std::string_view new_stretch(const Run& now, const Clash& clash) {
  return now.trees.front()[clash.nodes[1]].bytes.in(now.text);
}

/// The part of the finding's own example that the fix reads anew.
std::optional<std::string> mended_stretch(const reports::Finding& mended, const Pairing& pairing, Budget& budget) {
  if (!mended.witness) return std::nullopt;
  const Direction& from_old = pairing.from[0];
  for (std::uint32_t entry = 0; entry < pairing.old.grammar().entry_points.size(); ++entry) {
    if (!mended.witness->start.empty() && pairing.old.entry_name(entry) != mended.witness->start) continue;
    const Run old = pairing.old.run(mended.witness->text, entry, false, budget);
    if (!old.accepts()) break;
    const Run now = from_old.run_other(old, entry, false, budget);
    if (const std::optional<Clash> clash = now.accepts() ? clash_of(pairing, old, now) : std::nullopt)
      return std::string(new_stretch(now, *clash));
  }
  return std::nullopt;
}

/// The old parser took a keyword off the front of a word, and the new one does not.
bool joins_a_split_word(const Difference& difference) {
  const std::string& text = difference.runs[0].text;
  const auto is_in_word = [&](std::uint32_t at) {
    return at < text.size() && (std::isalnum(static_cast<unsigned char>(text[at])) != 0 || text[at] == '_');
  };
  return std::ranges::any_of(difference.runs[0].trees.front().nodes, [&](const Outline::Node& old) {
    const auto [begin, end] = old.bytes;
    return old.is_leaf() && end - begin > 1 && is_in_word(end - 2) && is_in_word(end - 1) && is_in_word(end) &&
           std::ranges::none_of(difference.runs[1].trees.front().nodes,
                                [&](const Outline::Node& now) { return now.is_leaf() && now.bytes == old.bytes; });
  });
}

SideEffects search_side_effects(const reports::Finding& mended, const Pairing& pairing) {
  const std::uint64_t states = pairing.old.language().network.states.size();
  Budget budget =
      pairing.now.context().budget(std::clamp(kFixStepsPerState * states, kLeastStepsForAFix, kMostStepsForAFix));
  const std::optional<std::string> meant = mended_stretch(mended, pairing, budget);
  Search search(pairing, [&](const Difference& difference) {
    return meant == new_stretch(difference.runs[1], *difference.clash) || joins_a_split_word(difference);
  });
  Prover prover(pairing);
  prover.try_quick_proofs();
  search.first_of({prover.method(kRemovedInput).empty(), false, prover.method(kChangedTree).empty()}, budget);

  SideEffects effects{.steps = prover.steps() + budget.used() + pairing.from[0].translation.steps +
                               pairing.from[1].translation.steps};
  if (search.found().empty()) return effects;
  const Difference& difference = search.found().front().difference;
  const std::string& input = difference.runs[0].text;
  if (!difference.clash) {
    effects.first = input.empty() ? "the empty input is then rejected" : fmt::format("`{}` is then rejected", input);
  } else {
    effects.first = fmt::format("in `{}`, {}", input, clash_note(difference, pairing));
  }
  return effects;
}

}  // namespace
}  // namespace ambilint::comparison

namespace ambilint {

SideEffects side_effects_of(const reports::Finding& mended, const CheckContext& old, const CheckContext& now) {
  comparison::Side before(old, now.grammar);
  comparison::Side after(now, old.grammar);
  SideEffects effects{"the grammar is too large to tell what else that changes"};
  try {
    if (before.is_ready() && after.is_ready())
      effects = comparison::search_side_effects(mended, comparison::Pairing(before, after));
  } catch (const JobError& error) {
    effects.first = fmt::format("what else that changes is not known, since {}", error.what());
  }
  effects.steps += before.steps() + after.steps();
  return effects;
}

}  // namespace ambilint
