// Grammars whose lexer asks the parser what it wants, as Lark's and REx's do. For any other these do nothing.
#pragma once

#include "analyzer/context_free/parser/workbench.h"

namespace ambilint {

/// Gives `workbench` a generated parser that reads text.
void attach_text_parser(Workbench& workbench);

/// Makes the verdicts in `report` hold of text, and adds the findings about the lexer and about priorities.
void check_text(const CheckContext& context, Workbench& workbench, reports::FileReport& report);

}  // namespace ambilint
