// Terms where it is known what stands next in the input.
#pragma once

#include "analyzer/peg/comparison/terms.h"

namespace ambilint::peg {

/// A term that matches as `id` does before each lookahead in `next`, less the parts that cannot begin there.
[[nodiscard]] TermId narrowed(Terms& terms, TermId id, const Lookahead& next);

/// A part of `next`, neither none nor all of it, that something at the front of `id` tells from the rest.
[[nodiscard]] std::optional<Lookahead> telling_part(const Terms& terms, TermId id, const Lookahead& next);

/// `id` with the first call or repetition at its front unfolded; `id` itself if there is none.
[[nodiscard]] TermId with_front_unfolded(Terms& terms, TermId id);

}  // namespace ambilint::peg
