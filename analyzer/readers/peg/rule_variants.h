// One rule of the user's can have several meanings: with blanks skipped or not, and for each list of macro arguments.
// This makes a variant for each meaning that is called for, and has the notation lower every body.
#pragma once

#include <functional>
#include <map>
#include <vector>

#include "analyzer/readers/common/grammar_builder.h"

namespace ambilint {

class RuleVariants {
 public:
  struct Use {
    RuleId rule = kNone;
    bool atomic = false;  ///< no blanks are skipped
    std::vector<Expr> arguments;
  };
  /// The meaning of `body`, as written in `use.rule`, within `variant`.
  using Lower = std::function<Expr(const Expr& body, const Use& use, RuleId variant)>;

  /// Takes the rules as they now stand, with their names resolved.
  explicit RuleVariants(GrammarBuilder& builder);

  /// The rule itself stands for its use without arguments that is not atomic. Throws `JobError` past the size limits.
  RuleId variant(Use use);
  /// Lowers every rule, and every variant that this or an earlier call asks for.
  void lower_all(const Lower& lower);

 private:
  GrammarBuilder& builder_;
  std::vector<Expr> written_;  ///< by production
  std::vector<std::pair<Use, RuleId>> uses_;
  std::map<std::vector<std::uint32_t>, RuleId> known_;
  std::size_t copied_ = 0;
};

}  // namespace ambilint
