// Follows a string of letters and rules through the other grammar, as a left-corner parser would.
//
// A position is a set of stacks, any of which may go on. Each stack stands for a true derivation, so leaving some out
// when they grow too many or too deep can only make a proof fail.
#pragma once

#include "analyzer/commands/compare/proofs/rule_table.h"

namespace ambilint::comparison {

/// Which of the other's rules may be begun within the one that is being followed.
enum class Descent : std::uint8_t { None, Uncommon, Any };

class Follower {
 public:
  using Position = std::uint32_t;
  static constexpr Position kStuck = 0;

  Follower(const RuleTable& table, Descent descent, Budget& budget);

  [[nodiscard]] Position start(Symbol rule);
  /// `symbol` is a letter, or a rule of the other grammar.
  [[nodiscard]] Position after(Position position, Symbol symbol);
  [[nodiscard]] bool may_end(Position position) const {
    return position != kStuck && positions_[position].back() == kNone;
  }

 private:
  using Stack = std::uint32_t;

  void index_corners(Descent descent);
  Stack push(StateId state, Stack below);
  [[nodiscard]] bool may_begin(StateId state, Symbol rule);
  void feed(Stack stack, Symbol symbol);
  void add(Stack stack);
  Position close();

  const RuleTable& table_;
  Budget& budget_;
  std::vector<std::vector<StateId>> begun_by_;  ///< for each symbol, the states that it leads to as a rule's first
  automata::BitMatrix corners_;                 ///< for each rule, those that it can begin with, and itself
  automata::TupleInterner<2> stacks_;
  std::vector<std::uint32_t> depths_;
  std::vector<std::uint32_t> visits_;  ///< for each stack, the last step that met it
  std::uint32_t step_ = 1;
  std::vector<Stack> met_;
  automata::ListInterner positions_;  ///< stacks, and last `kNone` if the rule may end
  automata::TupleInterner<2> moves_;
  std::vector<Position> move_targets_;
};

}  // namespace ambilint::comparison
