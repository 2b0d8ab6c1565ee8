// Numbers for token patterns that are equal exactly if the patterns are written alike, whatever their fragments are
// called.
#pragma once

#include <map>

#include "analyzer/grammar/grammar.h"
#include "automata/interner.h"

namespace ambilint::lexing {

/// One serves several grammars, whose numbers can then be compared.
class PatternIds {
 public:
  /// For each lexical rule: its pattern, its mode and all that it does, but for the token that it makes.
  [[nodiscard]] std::vector<std::uint32_t> of_rules(const Grammar& grammar, const Sources& sources);

 private:
  std::uint32_t of_expr(const Expr& expr);
  std::uint32_t of_fragment(std::uint32_t fragment);

  automata::ListInterner ids_;
  const Grammar* grammar_ = nullptr;
  const Sources* sources_ = nullptr;
  std::map<std::uint32_t, std::uint32_t> finished_;
  std::vector<std::uint32_t> open_;
  std::size_t lowest_open_met_ = SIZE_MAX;
  std::size_t visits_ = 0;
};

}  // namespace ambilint::lexing
