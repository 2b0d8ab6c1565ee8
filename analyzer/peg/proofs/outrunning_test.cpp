#include "analyzer/peg/proofs/outrunning.h"

#include <doctest/doctest.h>

#include "analyzer/peg/proofs/growth.h"
#include "analyzer/testing/checked_text.h"
#include "automata/utf8.h"

namespace ambilint::peg {
namespace {

TEST_CASE("a form is spelled again with what its rival expects, in more than one setting") {
  const testing::CheckedText text(R"peg(
    Start = "<" Term ">" / Index
    Index = "[" Term "]" "!"
    Term  = Call / Atom
    Call  = [a-z]+ " "* "(" Term ")"
    Atom  = "pick " Term " of " Term / "1" / "(" Term ")")peg",
                                  "g.peggy");
  automata::Budget budget(1'000'000);
  const Program program = program_of(text.grammar(), budget);
  const std::optional<Alphabet> alphabet = Alphabet::of(program, budget);
  const Facts facts(program, *alphabet, budget);
  Model model(facts, budget);
  const std::vector<NodeId>& ways = program[program.root(2)].children;

  std::vector<std::string> inputs;
  for (const auto& [start, word] : find_outrunning(model, ways[1], ways[0], 20'000).inputs)
    inputs.push_back(automata::to_utf8(alphabet->spell(word)));
  CHECK(std::ranges::count(inputs, "<pick (1) of 1>") == 1);
  CHECK(std::ranges::count(inputs, "[pick (1) of 1]!") == 1);
}

}  // namespace
}  // namespace ambilint::peg
