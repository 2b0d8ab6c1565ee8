// All that the proofs and searches of one PEG share. Stacks and derivatives are kept from one walk to the next.
#pragma once

#include "analyzer/peg/proofs/conditions.h"

namespace ambilint::peg {

struct Model {
  Model(const Facts& known, automata::Budget& steps)
      : program(known.program()),
        alphabet(known.alphabet()),
        facts(known),
        budget(steps),
        surroundings(known),
        stacks(known, surroundings, steps),
        conditions(known, stacks, steps) {}

  const Program& program;
  const Alphabet& alphabet;
  const Facts& facts;
  automata::Budget& budget;
  Surroundings surroundings;
  Stacks stacks;
  Conditions conditions;
};

}  // namespace ambilint::peg
