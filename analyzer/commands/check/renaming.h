// Which rules and tokens of an older grammar have another name now. It is a guess, and no verdict rests on it.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "analyzer/grammar/grammar.h"

namespace ambilint {

/// An expression as a list of the names in it, and of words for its other parts that are no names.
using Words = std::vector<std::string>;

/// The word for `expr` itself, without its children. It is empty for what only holds things together.
[[nodiscard]] std::string word_for(const Grammar& grammar, const Expr& expr);
[[nodiscard]] Words words_of(const Grammar& grammar, const Expr& expr);
/// The share of their words that the two have in common, from 0 to 1.
[[nodiscard]] double likeness_of(Words first, Words second);

/// From old names to new ones, for those that each grammar alone has.
using Renaming = std::map<std::string, std::string>;
[[nodiscard]] Renaming find_renaming(const Grammar& old, const Grammar& now);

}  // namespace ambilint
