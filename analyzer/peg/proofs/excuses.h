// Tells the overlap that every scanner has from a fault. It goes by the shape of the rules, never by their names.
#pragma once

#include "analyzer/peg/proofs/evidence.h"

namespace ambilint::peg {

[[nodiscard]] Excuse excuse_for(const Program& program, const Evidence& evidence, automata::Budget& budget);

/// The keyword with which the winner begins, if the other reading has a longer name there.
[[nodiscard]] std::optional<Visit> split_keyword(const Program& program, const Evidence& evidence);
/// A keyword of the other reading that the winner reads as a name.
[[nodiscard]] std::optional<Visit> keyword_read_as_name(const Program& program, const Evidence& evidence);
/// Whether `parse` reads the character at `position` with `.`, or with a negated class.
[[nodiscard]] bool takes_anything(const Program& program, const Parse& parse, std::uint32_t position);

/// Whether `id` matches one character, whenever it matches.
[[nodiscard]] bool is_one_character(const Program& program, NodeId id);

/// Whether `id` is a class that has the letters of a name, and no blank.
[[nodiscard]] bool is_letter_class(const Program& program, NodeId id);
/// Whether `id` spells one word of two characters or more, in one case or in both.
[[nodiscard]] bool is_keyword(const Program& program, NodeId id);

}  // namespace ambilint::peg
