#include "analyzer/peg/proofs/samples.h"

#include <ranges>

namespace ambilint::peg {

StackId Sampler::after(const CallChain& chain, StackId rest) {
  for (const NodeId id : std::views::reverse(chain)) rest = model_.stacks.after(id, rest, false);
  return rest;
}

StackId Sampler::before(const CallChain& chain, StackId rest) {
  for (const NodeId id : chain) rest = stack_before(model_, id, rest, Task::Goal::Sketch);
  return rest;
}

std::optional<Arrival> Sampler::spell(StackId stack) {
  walk_.start({.goal = Task::Goal::Sketch, .stack = stack, .steps = steps_});
  return walk_.next();
}

}  // namespace ambilint::peg
