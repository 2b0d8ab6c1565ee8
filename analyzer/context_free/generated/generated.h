// What the generated parser does: the reading that it picks, the inputs that it loses, the alternatives that it never
// takes. Each `Generator::Method` has a folder of its own.
#pragma once

#include "analyzer/context_free/ambiguity/unambiguity.h"

namespace ambilint {

/// Gives `workbench` the parser of its grammar's generator, if there is one.
void attach_generated_parser(const CheckContext& context, Workbench& workbench);

/// Adds the findings about that parser, and the steps spent. It may also revise the findings that `report` has.
void check_generated_parser(const CheckContext& context, Workbench& workbench, const Unambiguity& unambiguity,
                            reports::FileReport& report);

/// For `input`, which has no tree: the precedence or the mark without which it would have one.
[[nodiscard]] std::optional<reports::Related> declaration_against(const CheckContext& context, Workbench& workbench,
                                                                  const Input& input, std::uint32_t entry);

}  // namespace ambilint
