// The checks of a parser that takes the first viable alternative, as ANTLR's does.
#pragma once

#include "analyzer/context_free/ambiguity/unambiguity.h"
#include "analyzer/context_free/generated/first_viable/top_down_parser.h"

namespace ambilint::first_viable {

/// `workbench` must have a `TopDownParser`.
void check(const CheckContext& context, Workbench& workbench, const Unambiguity& unambiguity,
           reports::FileReport& report);

/// An ambiguity that only shows such an alternative again becomes a note.
void report_unreachable_alternatives(const CheckContext& context, Workbench& workbench, TopDownParser& parser,
                                     const Unambiguity& unambiguity, reports::FileReport& report);

void report_hidden_overlaps(const CheckContext& context, Workbench& workbench, const Decisions& decisions,
                            const Unambiguity& unambiguity, reports::FileReport& report);

void report_missing_eof(const CheckContext& context, const Decisions& decisions, const Language& language,
                        reports::FileReport& report);

}  // namespace ambilint::first_viable
