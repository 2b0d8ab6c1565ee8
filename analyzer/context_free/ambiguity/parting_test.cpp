// The trees that are built from a conflict's stack, held against those that the parser finds unaided.
#include "analyzer/context_free/ambiguity/parting.h"

#include <doctest/doctest.h>

#include "analyzer/context_free/ambiguity/cause.h"
#include "analyzer/context_free/network/prepare.h"
#include "analyzer/testing/random_grammar.h"
#include "analyzer/testing/read_text.h"
#include "analyzer/testing/scale.h"

namespace ambilint::testing {
namespace {

constexpr std::uint32_t kMostTreesListed = 200;

/// The number of examples that could be compared.
std::uint32_t hold_parted_trees(const Language& language, Budget& budget) {
  Workbench workbench(language);
  ConflictInputs inputs(language, budget);
  PartingTrees parting(workbench);
  std::uint32_t compared = 0;
  for (const Conflict& conflict : find_conflicts(language, budget).value_or(std::vector<Conflict>())) {
    for (std::uint32_t attempt = 0; attempt < 4 && parting.applies_to(conflict); ++attempt) {
      const std::optional<ConflictInput> input = inputs.lead_into(conflict, attempt, budget);
      const std::optional<Example> example = input ? parting.find(conflict, *input, budget).example : std::nullopt;
      if (!example) continue;
      if (!is_between_copies(conflict, language)) {
        CHECK(first_conflict(example->first, example->second) == productions_of(conflict, language));
      }
      const std::vector<Derivation> all = workbench.rival_trees(example->sentence, kMostTreesListed, budget);
      if (budget.exhausted()) return compared;
      REQUIRE(all.size() >= 2);
      if (all.size() == kMostTreesListed) continue;
      for (const Derivation* tree : {&example->first, &example->second}) {
        CHECK(std::ranges::any_of(all, [&](const Derivation& other) {
          return signature(other, language.network) == signature(*tree, language.network) &&
                 std::ranges::equal(other.nodes, tree->nodes, &Derivation::Node::same_span);
        }));
      }
      ++compared;
    }
  }
  return compared;
}

TEST_CASE("two trees that are held to a conflict part there, and are trees of their input") {
  std::uint32_t compared = 0;
  for (std::uint32_t seed = 0; seed < scaled(100); ++seed) {
    const std::string text = random_grammar(seed, {.marks = seed % 2 == 0, .brackets = seed % 4 >= 2});
    INFO("seed ", seed, "\n", text);
    const ReadText read = read_text("test.ebnf", text);
    const CheckOptions options;
    const CheckContext context{read.result.grammar, read.sources, options};
    const Prepared prepared = prepare(context, LrTableUse::Always);
    REQUIRE(prepared.language);
    Budget budget = context.budget(300'000);
    compared += hold_parted_trees(*prepared.language, budget);
  }
  CHECK(compared > scaled(100));
}

}  // namespace
}  // namespace ambilint::testing
