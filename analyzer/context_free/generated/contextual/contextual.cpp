#include "analyzer/context_free/generated/contextual/contextual.h"

#include "analyzer/context_free/generated/contextual/cut_findings.h"
#include "analyzer/context_free/generated/contextual/dynamic_parser.h"
#include "analyzer/context_free/generated/contextual/priorities.h"
#include "analyzer/context_free/generated/contextual/steered_parser.h"
#include "analyzer/context_free/generated/contextual/thefts.h"

namespace ambilint {

void attach_text_parser(Workbench& workbench) {
  const Grammar& grammar = workbench.language().grammar;
  if (!grammar.lexical || !grammar.lexical->contextual) return;
  if (grammar.conventions.generator.method == Generator::Method::Earley)
    workbench.set_generated(make_dynamic_parser(workbench));
  if (grammar.conventions.generator.is_lr()) workbench.set_generated(make_steered_parser(workbench));
}

void check_text(const CheckContext& context, Workbench& workbench, reports::FileReport& report) {
  if (!context.grammar.lexical || !context.grammar.lexical->contextual) return;
  // An LR parser's lexer cuts each text in one way, so a proof over tokens stands.
  if (!context.grammar.conventions.generator.is_lr()) {
    check_cuts(context, workbench, report);
  } else if (workbench.generated() != nullptr) {
    check_thefts(context, workbench, report);
  }
  check_priorities(context, workbench.language(), report);
}

}  // namespace ambilint
