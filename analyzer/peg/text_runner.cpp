#include "analyzer/peg/text_runner.h"

#include "analyzer/peg/budgets.h"
#include "analyzer/peg/parser/interpreter.h"
#include "analyzer/peg/proofs/growth.h"

namespace ambilint {

PegRunner::PegRunner(const CheckContext& context) {
  automata::Budget budget = context.budget(peg::kStepsToParse);
  program_ = std::make_unique<peg::Program>(peg::program_of(context.grammar, budget));
}

PegRunner::~PegRunner() = default;

PegRunner::Run PegRunner::run(std::string_view text, std::uint32_t entry, automata::Budget& budget) const {
  const std::u32string input = program_->decode(text);
  const peg::NodeId root = program_->root(program_->starts()[entry]);
  peg::Interpreter interpreter(*program_, input, budget);
  const peg::Match match = interpreter.match_whole(root);
  if (match.fails()) {
    const std::size_t offset = program_->encode(input.substr(0, interpreter.farthest())).size();
    return {.accepts = false, .error_offset = static_cast<std::uint32_t>(offset)};
  }
  if (!match.matches()) return {};
  const peg::Parse parse = interpreter.parse(root, 0);
  return budget.exhausted() ? Run() : Run{.accepts = true, .tree = peg::tree_of(*program_, parse, input)};
}

}  // namespace ambilint
