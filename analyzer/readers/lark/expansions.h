// Lark multiplies out the options and choices of a rule into plain sequences, and keeps one of each. So `a: x | x y?`
// is not ambiguous there. A loop stays one symbol, the same wherever it is written alike, so `a: x | x+` is.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "analyzer/grammar/grammar.h"

namespace ambilint::lark {

/// From this count on, Lark makes a rule of a counted repeat.
inline constexpr std::uint32_t kLongCount = 50;

/// The sequences that the alternatives of one rule have had so far.
class Expansions {
 public:
  enum class Outcome { Kept, AllRepeated, TooMany };

  /// `budget` is shared by all rules, and counts symbols.
  explicit Expansions(automata::Budget& budget) : budget_(budget) {}

  /// Takes out of `body` the sequences that an earlier alternative with the same alias has, and a second empty one.
  Outcome remove_repeated(Expr& body, const std::string& alias);

 private:
  using Sequence = std::vector<std::uint32_t>;

  std::uint32_t symbol(Expr atom);
  std::optional<std::vector<Sequence>> expand(const Expr& expr);
  [[nodiscard]] Expr rebuild(const std::vector<Sequence>& sequences, SourceRange range) const;

  automata::Budget& budget_;
  std::map<std::vector<std::uint32_t>, std::uint32_t> symbol_ids_;
  std::vector<Expr> symbols_;  ///< each as it was last written
  std::map<Sequence, std::string> aliases_;
};

}  // namespace ambilint::lark
