// Short inputs that go through given parts of a PEG, and runs of the interpreter on them.
#pragma once

#include "analyzer/peg/proofs/walk.h"

namespace ambilint::peg {

using Word = std::vector<ClassId>;

/// Builds a stack from its bottom, which is the end of the input, and spells it.
class Sampler {
 public:
  Sampler(Model& model, std::uint64_t steps) : model_(model), walk_(model), steps_(steps) {}

  /// What follows the parts of `chain`, each of which stands in the rule that the next one calls.
  StackId after(const CallChain& chain, StackId rest);
  StackId before(const CallChain& chain, StackId rest);
  /// The input tells where this is passed.
  StackId mark(StackId rest, Condition holds = kTrue) { return model_.stacks.push({Step::Mark, holds, 0, rest}); }

  /// No parser has seen the result yet.
  std::optional<Arrival> spell(StackId stack);
  std::optional<Arrival> another() { return walk_.next(); }
  /// After `spell` has found nothing: whether more steps might.
  [[nodiscard]] bool ran_out() const { return walk_.ran_out() || model_.budget.exhausted(); }

 private:
  Model& model_;
  Walk walk_;
  std::uint64_t steps_;
};

/// An input, with an interpreter of its own.
struct Trial {
  enum class Pace : std::uint8_t { Quick, Faithful };  ///< `Quick` skips what the next character rules out

  Trial(Model& model, Word classes, Pace pace = Pace::Quick)
      : word(std::move(classes)), input(model.alphabet.spell(word)), interpreter(model.program, input, model.budget) {
    model.budget.spend(word.size());
    if (pace == Pace::Quick) interpreter.skip_unless(model.facts.may_begin(word));
  }
  Trial(const Trial&) = delete;
  Trial& operator=(const Trial&) = delete;

  Word word;
  std::u32string input;
  Interpreter interpreter;
};

}  // namespace ambilint::peg
