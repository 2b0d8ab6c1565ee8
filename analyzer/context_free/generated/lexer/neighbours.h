// Inputs in which one given terminal comes right after another.
#pragma once

#include "analyzer/context_free/parser/workbench.h"

namespace ambilint::longest_match {

struct Meeting {
  Sentence sentence;
  std::size_t second;  ///< where the second of the two stands
};

/// Up to `most`, short ones first, each by way of another use of `left`.
[[nodiscard]] std::vector<Meeting> meetings(const Language& language, Symbol left, Symbol right, std::size_t most,
                                            Budget& budget);

}  // namespace ambilint::longest_match
