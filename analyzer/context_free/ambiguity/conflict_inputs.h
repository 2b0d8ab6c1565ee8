// Inputs that lead an LR parser into a given conflict.
//
// One side of the conflict is traced back to the start, through items that have the conflict's terminal as lookahead.
// That gives a prefix, and a stack from which to finish the input; the other side may be traced along the same prefix
// and finish it instead. Whether the result has two trees is for the parser to say. The first tries are as short as can
// be, and later ones stray further at random.
#pragma once

#include "analyzer/context_free/ambiguity/conflicts.h"
#include "analyzer/context_free/network/sampler.h"
#include "analyzer/context_free/parser/workbench.h"

namespace ambilint {

struct ConflictInput {
  Sentence sentence;
  Word stack;            ///< of the parser at the conflict
  Word rest;             ///< the terminals after the conflict
  std::size_t side = 0;  ///< of the conflict, 0 or 1, that is known to read the sentence to its end
};

class ConflictInputs {
 public:
  ConflictInputs(const Language& language, Budget& budget);

  /// The same conflict and attempt always give the same input, if any.
  [[nodiscard]] std::optional<ConflictInput> lead_into(const Conflict& conflict, std::uint32_t attempt, Budget& budget);
  [[nodiscard]] std::optional<Sentence> make(const Conflict& conflict, std::uint32_t attempt, Budget& budget) {
    std::optional<ConflictInput> input = lead_into(conflict, attempt, budget);
    return input ? std::optional(std::move(input->sentence)) : std::nullopt;
  }

 private:
  /// A way from a node back to the start.
  struct Trace {
    std::vector<LrState> states;  ///< from the conflict backwards
    struct Return {
      StateId state;
      bool starts_with_terminal;
    };
    std::vector<Return> returns;  ///< innermost first
  };

  void measure_distances(Budget& budget);
  [[nodiscard]] Cost noise();
  [[nodiscard]] std::optional<Trace> trace(NodeId from, Symbol pending, const Trace* along, Budget& budget);
  [[nodiscard]] bool append_starting_with(StateId state, Symbol terminal, Word& form, Budget& budget);
  void append_rest(StateId state, Word& form);

  const Language& language_;
  const Network& network_;
  const Yields& yields_;
  const LrTable& table_;
  const LrAutomaton& lr_;
  Sampler sampler_;
  std::vector<Cost> distance_;  ///< of each node: its shortest prefix, and what must follow its production
  std::uint32_t wildness_ = 0;
};

}  // namespace ambilint
