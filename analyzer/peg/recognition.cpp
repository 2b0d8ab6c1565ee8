// What it takes to know a PEG's finding again in another version of the grammar.
#include <set>

#include "analyzer/peg/budgets.h"
#include "analyzer/peg/findings/excerpts.h"
#include "analyzer/peg/peg.h"
#include "analyzer/peg/proofs/growth.h"

namespace ambilint {

bool peg_describes(const CheckContext& context, std::string_view text) {
  automata::Budget budget = context.budget(peg::kStepsToCheck);
  const peg::Program program = peg::program_of(context.grammar, budget);
  const std::u32string input = program.decode(text);
  peg::Interpreter interpreter(program, input, budget);
  const peg::MayBegin anything = [](peg::NodeId, std::uint32_t) { return true; };
  for (const RuleId start : program.starts()) {
    if (peg::parse_unordered(program, interpreter, program.root(start), std::nullopt, anything, budget)) return true;
  }
  if (budget.exhausted()) throw JobError("the parser ran out of steps");
  return false;
}

std::vector<PegPart> peg_parts(const CheckContext& context) {
  automata::Budget budget = context.budget(peg::kStepsToCheck);
  const peg::Program program = peg::program_of(context.grammar, budget);
  const peg::Excerpts excerpts(program, context.sources);
  std::vector<PegPart> parts;
  std::set<std::string> causes;
  for (peg::NodeId id = 0; id < program.size(); ++id) {
    const peg::Node& node = program[id];
    if (node.parent == kNone || program.is_start(node.rule) || program[node.parent].literal) continue;
    std::string cause = excerpts.cause(id);
    if (causes.insert(cause).second)
      parts.push_back({context.grammar.origin_of_rule(node.rule), excerpts.range(id), std::move(cause)});
  }
  return parts;
}

}  // namespace ambilint
