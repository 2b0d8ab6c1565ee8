// What the labels and `assoc` options of a parser rule do, and fail to do.
#pragma once

#include "analyzer/readers/antlr/file.h"

namespace ambilint::antlr {

/// Reports each `assoc` option that ANTLR accepts and ignores.
void report_idle_associativities(const RuleText& rule, GrammarBuilder& builder);

/// Two ways through a production that read the same symbols are one tree to the checks. If they may fill different
/// labels, they are two readings to its author, so this weakens the proofs.
void note_rival_labels(Grammar& grammar, ProductionId production, std::span<const Mention> labelled_parts);

}  // namespace ambilint::antlr
