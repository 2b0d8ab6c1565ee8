// The actions that an LR generator leaves in its table, and those that it takes out.
#pragma once

#include "analyzer/context_free/network/language.h"

namespace ambilint {

/// The body to reduce, or one of the two below.
using LrAction = BodyId;
inline constexpr LrAction kShiftAction = kNone - 1;
inline constexpr LrAction kNoAction = kNone;

/// A state and a terminal on which the rules allow more than one action.
struct Contest {
  LrState state;
  Symbol terminal;
  bool shifts;
  std::vector<LrItem> reductions;
};

/// `language` has its table, and bodies of fixed length.
class LrActions {
 public:
  explicit LrActions(const Language& language);

  [[nodiscard]] const Language& language() const { return language_; }
  /// Whether conflicts that precedence leaves are taken both ways.
  [[nodiscard]] bool forks() const { return forks_; }

  /// What a deterministic parser does: it shifts if it still may, and else reduces by priority and then by order.
  [[nodiscard]] LrAction winner(LrState state, Symbol terminal) const;
  /// Whether the generated parser may take `action`, which the rules allow.
  [[nodiscard]] bool allows(LrState state, LrAction action, Symbol terminal) const;
  /// Whether precedence, and not the default for a conflict, took it out.
  [[nodiscard]] bool lost_to_precedence(LrState state, LrAction action, Symbol terminal) const;

  [[nodiscard]] BodyId body_of(const LrItem& item) const { return language_.network.states[item.state].body; }
  /// In the states that the parser can reach.
  [[nodiscard]] std::vector<Contest> contests() const;
  /// The kernel items of `state` on whose behalf it shifts `terminal`.
  [[nodiscard]] std::vector<LrItem> shifters(LrState state, Symbol terminal) const;

 private:
  const Language& language_;
  const LrTable& table_;
  const LrAutomaton& lr_;
  bool forks_;
  mutable std::optional<automata::BitMatrix> shiftable_;
};

}  // namespace ambilint
