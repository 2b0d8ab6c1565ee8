// The inputs that a lexer loses if it takes the longest match, and does not ask the parser.
#pragma once

#include "analyzer/context_free/parser/workbench.h"

namespace ambilint::longest_match {

/// One `lost-input` for each lexer rule that swallows two tokens which may be neighbours.
void report_lost_inputs(const CheckContext& context, Workbench& workbench, reports::FileReport& report);

/// The lexer rule to blame, if the parser gets past token number `read` of `text` once that or the one before is cut
/// in another way.
[[nodiscard]] std::optional<reports::Related> cause_of_rejection(const CheckContext& context, Workbench& workbench,
                                                                 std::string_view text, std::uint32_t entry,
                                                                 std::uint32_t read);

/// The terminal of each token.
[[nodiscard]] Word terminals_by_token(const Language& language);
/// The terminals of `text`, as far as it has any, and whether that is all of it.
[[nodiscard]] std::pair<Word, bool> cut(Lexer& lexer, const Word& terminals, std::string_view text);

}  // namespace ambilint::longest_match
