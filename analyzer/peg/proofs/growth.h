// Which left recursions a tool runs by growing a seed, in a way that is the same for pigeon and cpp-peglib.
#pragma once

#include "analyzer/peg/parser/program.h"
#include "automata/budget.h"

namespace ambilint::peg {

/// The program of `grammar`, with those recursions unrolled if its tool allows them. Any other stays as it is written.
[[nodiscard]] Program program_of(const Grammar& grammar, automata::Budget& budget);

}  // namespace ambilint::peg
