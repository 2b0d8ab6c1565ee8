// Whether the reading that a generated parser picks is the one that its author is likely to mean.
#pragma once

#include <string_view>

#include "analyzer/context_free/ambiguity/cause.h"
#include "analyzer/context_free/findings/token_roles.h"

namespace ambilint {

class Harm {
 public:
  Harm(Workbench& workbench, const Vocabulary& vocabulary)
      : workbench_(workbench), language_(workbench.language()), vocabulary_(vocabulary) {}

  /// The usual idiom that it is to take `winner` over `loser`, in words; empty if it is none.
  [[nodiscard]] std::string_view idiom(const Derivation& winner, const Derivation& loser) const;
  /// Whether the two make the same of the text, so that nothing is misread if `loser` is never built.
  [[nodiscard]] bool reads_alike(const Derivation& winner, const Derivation& loser) const;

 private:
  /// `LosersName` if that token is a name, which looks the same whatever sort it is.
  enum class Narrower { Neither, Winner, Loser, LosersName };

  /// Which tree first reads a token as something more specific than the other does.
  [[nodiscard]] Narrower narrower(const std::vector<Role>& won, const std::vector<Role>& lost) const;
  /// Whether the trees would be the same without their tokens of white space.
  [[nodiscard]] bool differ_in_blanks(const Derivation& one, const Derivation& other, std::uint32_t top) const;
  /// Whether each name is the same sort of thing in both trees.
  [[nodiscard]] bool names_agree(const std::vector<Role>& won, const std::vector<Role>& lost) const;
  /// Whether an open-ended form is an operator that, by custom, binds at least as tightly as what follows it.
  [[nodiscard]] bool should_end(const Cause& cause) const;

  Workbench& workbench_;
  const Language& language_;
  const Vocabulary& vocabulary_;
};

/// Whether two alternatives of one rule are the same, once each rule that only names another thing is written out.
[[nodiscard]] bool are_duplicates(ProductionId one, ProductionId other, const Grammar& grammar);

}  // namespace ambilint
