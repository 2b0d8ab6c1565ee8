// Lark's default parser: Earley's algorithm with a dynamic lexer, and the tree that it takes from the forest.
//
// Of two ways to read a stretch it takes one that is not empty, then the higher sum of priorities, then the earlier
// alternative, and then the one that it found first. So this finds them in the order that Lark does, since version 1.2.
#pragma once

#include "analyzer/context_free/parser/workbench.h"

namespace ambilint {

[[nodiscard]] std::unique_ptr<GeneratedParser> make_dynamic_parser(Workbench& workbench);

/// Whether some token comes from code. Lark then uses its basic lexer, which does not ask the parser.
[[nodiscard]] bool needs_post_lexer(const Grammar& grammar);

}  // namespace ambilint
