// Which rules can derive some input at all, marks considered, or the empty input.
//
// Each expression waits for all or for one of its parts, so the time is linear in the size of the grammar.
#pragma once

#include <vector>

#include "analyzer/grammar/grammar.h"

namespace ambilint {

class DerivableRules {
 public:
  enum class Input { Any, Empty };

  DerivableRules(const Grammar& grammar, Input input);

  [[nodiscard]] bool contains(RuleId rule) const { return derivable_[rule]; }
  /// Goes on as if `rule` had been mended.
  void assume(RuleId rule);

 private:
  struct Node {
    std::uint32_t missing = 0;
    std::uint32_t parent = kNone;
    ProductionId body_of = kNone;
  };
  struct Use {
    std::uint32_t node;
    std::vector<ProductionId> barred;  ///< sorted
  };

  std::uint32_t add(const Expr& expr, std::uint32_t parent);
  void derive(RuleId rule, ProductionId by);
  void supply(std::uint32_t node);
  void propagate();

  const Grammar& grammar_;
  Input input_;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> ready_;
  std::vector<std::vector<Use>> waiting_for_;
  std::vector<bool> derivable_;
};

}  // namespace ambilint
