#include "analyzer/context_free/generated/generated.h"

namespace ambilint {

void attach_generated_parser(const CheckContext& context, Workbench& workbench) {
  (void)workbench;
  switch (context.grammar.conventions.generator.method) {
    case Generator::Method::None:
      break;

    case Generator::Method::Lr:
    case Generator::Method::Glr:
      break;

    case Generator::Method::FirstViable:
      break;

    case Generator::Method::Earley:
      break;
  }
}

void check_generated_parser(const CheckContext& context, Workbench& workbench, const Unambiguity& unambiguity,
                            reports::FileReport& report) {
  (void)workbench, (void)unambiguity, (void)report;
  switch (context.grammar.conventions.generator.method) {
    case Generator::Method::None:
      break;

    case Generator::Method::Lr:
    case Generator::Method::Glr:
      break;

    case Generator::Method::FirstViable:
      break;

    case Generator::Method::Earley:
      break;
  }
}

}  // namespace ambilint
