// Where a blank may be put into an input. The shortest input has none, so it runs its words together.
#pragma once

#include "analyzer/peg/parser/interpreter.h"

namespace ambilint::peg {

/// Whether there is a letter or a digit on both sides of `at`.
[[nodiscard]] bool is_within_word(std::u32string_view input, std::uint32_t at);

/// The places, in ascending order, at which a keyword of `parse` touches another word.
[[nodiscard]] std::vector<std::uint32_t> glued_keywords(const Program& program, const Parse& parse,
                                                        std::u32string_view input);

/// Whether, with a blank at `at`, the PEG reads the stretch of `parse` just as that does.
[[nodiscard]] bool reads_with_blank(const Program& program, const Parse& parse, std::u32string_view input,
                                    std::uint32_t at, automata::Budget& budget);

}  // namespace ambilint::peg
