#include "analyzer/context_free/generated/first_viable/first_viable.h"

#include "analyzer/context_free/findings/finding_parts.h"

namespace ambilint::first_viable {

void check(const CheckContext& context, Workbench& workbench, const Unambiguity& unambiguity,
           reports::FileReport& report) {
  const bool ambiguous = context.wants("ambiguity") && !unambiguity.examples.empty();
  if (!ambiguous && !context.wants("missing-eof") && !context.wants("unreachable-alternative")) return;
  auto& parser = dynamic_cast<TopDownParser&>(*workbench.generated());
  if (parser.decisions() == nullptr) {
    report.findings.push_back(
        FindingParts(context).at(0, "undecided", reports::Level::Note,
                                 "the parser's decisions outgrew their budget; a higher `--effort` allows more"));
    return;
  }
  if (ambiguous) report_hidden_overlaps(context, workbench, *parser.decisions(), unambiguity, report);
  if (context.wants("missing-eof")) report_missing_eof(context, *parser.decisions(), workbench.language(), report);
  if (context.wants("unreachable-alternative"))
    report_unreachable_alternatives(context, workbench, parser, unambiguity, report);
}

}  // namespace ambilint::first_viable
