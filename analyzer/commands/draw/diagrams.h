// Each of a grammar's automata as a diagram.
#pragma once

#include "analyzer/commands/draw/captions.h"
#include "analyzer/commands/draw/encoding.h"
#include "automata/dot.h"

namespace ambilint::drawing {

struct Subject {
  const Network& network;
  Captions captions;
  /// The bodies to draw. Of the others, a diagram has only the states that an arrow to or from these needs.
  std::vector<bool> shown;
};

[[nodiscard]] automata::Diagram dfa_diagram(const Subject& subject);
/// The item automaton of Schmitz's "Modular Syntax Demands Verification".
[[nodiscard]] automata::Diagram item_diagram(const Subject& subject);
[[nodiscard]] automata::Diagram vpda_diagram(const Subject& subject, const Encoding& encoding);

enum class Trimmed { Greyed, LeftOut };
[[nodiscard]] automata::Diagram product_diagram(const Subject& subject, const Encoding& encoding,
                                                const Comparison& comparison, Trimmed trimmed);

}  // namespace ambilint::drawing
