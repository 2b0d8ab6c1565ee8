#include "analyzer/context_free/generated/generated.h"

#include "analyzer/context_free/budgets.h"
#include "analyzer/context_free/generated/contextual/contextual.h"
#include "analyzer/context_free/generated/first_viable/first_viable.h"
#include "analyzer/context_free/generated/lexer/longest_match.h"
#include "analyzer/context_free/generated/lr/check.h"
#include "analyzer/context_free/generated/lr/parsers.h"
#include "analyzer/context_free/generated/ranked_marks.h"

namespace ambilint {

void attach_generated_parser(const CheckContext& context, Workbench& workbench) {
  switch (context.grammar.conventions.generator.method) {
    case Generator::Method::Lr:
    case Generator::Method::Glr:
      workbench.set_generated(make_lr_parser(workbench.language()));
      break;
    case Generator::Method::FirstViable:
      workbench.set_generated(std::make_unique<first_viable::TopDownParser>(context, workbench));
      break;
    case Generator::Method::None:
    case Generator::Method::Earley:
      break;
  }
  attach_text_parser(workbench);
}

void check_generated_parser(const CheckContext& context, Workbench& workbench, const Unambiguity& unambiguity,
                            reports::FileReport& report) {
  switch (context.grammar.conventions.generator.method) {
    case Generator::Method::None:
      check_ranked_marks(context, workbench, report);
      break;
    case Generator::Method::Lr:
    case Generator::Method::Glr:
      check_lr_parser(context, workbench, report);
      break;
    case Generator::Method::FirstViable:
      first_viable::check(context, workbench, unambiguity, report);
      break;
    case Generator::Method::Earley:
      break;
  }
  longest_match::report_lost_inputs(context, workbench, report);
  check_text(context, workbench, report);
}

std::optional<reports::Related> declaration_against(const CheckContext& context, Workbench& workbench,
                                                    const Input& input, std::uint32_t entry) {
  Budget budget = context.budget(kStepsToChoose + kStepsPerInputByte * input.symbols.size());
  if (workbench.language().precedence() == nullptr) return mark_against(context, input, budget);
  if (workbench.generated() == nullptr) return std::nullopt;
  const ParserRun run = workbench.generated()->run(input, "", entry, budget);
  return run.cause.empty() ? std::nullopt
                           : std::optional(reports::Related{run.cause, context.sources.locate(run.culprit)});
}

}  // namespace ambilint
