// The door of `context_free/`: grammars whose choices have no order. The network, its parsers and its ways to make
// inputs are for commands that work on them.
#pragma once

#include <string>
#include <string_view>

#include "analyzer/context_free/ambiguity/conflict_inputs.h"
#include "analyzer/context_free/ambiguity/unambiguity.h"
#include "analyzer/context_free/generated/lr/actions.h"
#include "analyzer/context_free/network/compile.h"
#include "analyzer/context_free/network/prepare.h"
#include "analyzer/context_free/network/production_text.h"
#include "analyzer/context_free/network/sampler.h"
#include "analyzer/context_free/network/short_words.h"
#include "analyzer/context_free/text_run.h"

namespace ambilint {

/// Adds the property `unambiguous`, and `resolvable` where there is a grouping, their findings and the steps spent.
void check_context_free(const CheckContext& context, reports::FileReport& report);

/// Runs UTF-8 `text` from the first entry point that accepts it. `path` names the text in locations.
/// Throws `JobError` if the budget runs out before the answer is known.
[[nodiscard]] reports::ParseReport parse_context_free(const CheckContext& context, std::string_view text,
                                                      const std::string& path);

/// Declares a grouping such as `"(" expr ")"` from outside the file. Throws `JobError` if it does not fit the grammar.
void declare_grouping(Grammar& grammar, std::string_view declaration);

}  // namespace ambilint
