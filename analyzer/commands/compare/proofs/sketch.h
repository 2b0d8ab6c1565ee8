// A grammar cut down to its language: one automaton for each rule, over letters that both grammars share.
#pragma once

#include "analyzer/commands/compare/pairing.h"
#include "analyzer/commands/expand/strata.h"

namespace ambilint::comparison {

/// The other grammar's terminals, then one for text that it cannot read, then one for each guard.
///
/// A conditional production begins with its guard, and an input ends with some `kEndOfInput`. Neither is text: the
/// other grammar may read them where the own one does, or leave them out.
class Letters {
 public:
  explicit Letters(const Direction& direction);

  [[nodiscard]] std::uint32_t count() const { return unreadable_ + 1 + guards_.size(); }
  [[nodiscard]] Symbol unreadable() const { return unreadable_; }
  [[nodiscard]] Symbol guard(const Side& side, ProductionId production) const;
  [[nodiscard]] bool may_be_left_out(Symbol letter) const { return letter == kEndOfInput || letter > unreadable_; }

 private:
  Symbol unreadable_;
  std::map<std::string, Symbol> guards_;
};

/// A symbol past the letters counts the rules.
struct Sketch {
  struct Rule {
    automata::Dfa dfa;
    std::string name;        ///< as `Names` has it
    bool is_common = false;  ///< both grammars have a rule of its real name
  };

  std::uint32_t letters = 0;
  std::vector<Rule> rules;
  std::vector<std::uint32_t> roots;  ///< a rule for each of the own grammar's entries
};

/// `strata` are of the own or the other side, with an entry for each of its entry points, or `kNone`. Nothing if
/// `budget` runs out.
[[nodiscard]] std::optional<Sketch> sketch_of(const expansion::Strata& strata, const Direction& direction, bool is_own,
                                              const Letters& letters, Budget& budget);

/// The same language, with repetition in place of each rule's use of itself at either end. That is Arden's rule, and it
/// makes `E + E | a`, `E + a | a` and `a + E | a` alike. Nothing if `budget` runs out.
[[nodiscard]] std::optional<Sketch> flattened(Sketch sketch, Budget& budget);
/// The same languages, where a rule has the right-hand sides of each rule that it may be alone.
[[nodiscard]] std::optional<Sketch> without_unit_steps(const Sketch& sketch, Budget& budget);

}  // namespace ambilint::comparison
