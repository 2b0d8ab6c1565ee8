// The rules of two sketches in one table of states, with what tells which of them may stand for which.
#pragma once

#include "analyzer/commands/compare/proofs/sketch.h"

namespace ambilint::comparison {

/// A rule is named by its symbol. The own rules come first.
class RuleTable {
 public:
  struct State {
    std::vector<Edge> edges;
    Symbol rule;
    bool accepting;
  };

  RuleTable(const Sketch& own, const Sketch& other, const Letters& letters, Budget& budget);

  [[nodiscard]] const State& operator[](StateId state) const { return states_[state]; }
  [[nodiscard]] std::uint32_t state_count() const { return states_.size(); }
  [[nodiscard]] Symbol symbol_count() const { return letters_.count() + rules_.size(); }
  [[nodiscard]] Symbol first_own() const { return letters_.count(); }
  [[nodiscard]] Symbol first_other() const { return first_other_; }
  [[nodiscard]] bool is_letter(Symbol symbol) const { return symbol < letters_.count(); }
  [[nodiscard]] const Letters& letters() const { return letters_; }
  [[nodiscard]] const Sketch::Rule& rule(Symbol symbol) const { return *rules_[symbol - letters_.count()]; }
  [[nodiscard]] StateId start(Symbol rule) const { return starts_[rule - letters_.count()]; }
  [[nodiscard]] bool is_nullable(Symbol symbol) const { return nullable_[symbol]; }

  /// Whether the two are the same but for the names of rules, and so have one language.
  [[nodiscard]] bool are_alike(Symbol own, Symbol other) const { return classes_[own] == classes_[other]; }

  /// The other's rules that are likely to be `own`, and those that may yet hold all its texts. Both are only guesses.
  [[nodiscard]] const Word& twins_of(Symbol own, Budget& budget);
  [[nodiscard]] const Word& rivals_of(Symbol own, Budget& budget);

 private:
  [[nodiscard]] std::vector<bool> find_nullable(bool with_omissions, Budget& budget) const;
  void find_letters(Budget& budget);
  void find_classes(Budget& budget);
  [[nodiscard]] bool may_hold(Symbol other, Symbol own) const;
  [[nodiscard]] std::size_t likeness(Symbol own, Symbol other) const;
  void rank_for(Symbol own, Budget& budget);

  const Letters& letters_;
  Symbol first_other_;
  std::vector<const Sketch::Rule*> rules_;
  std::vector<StateId> starts_;
  std::vector<State> states_;
  std::vector<bool> nullable_;
  std::vector<bool> silent_;  ///< nullable, once the letters that may be left out are
  automata::BitMatrix first_;
  automata::BitMatrix used_;
  std::vector<std::uint32_t> classes_;
  std::vector<std::vector<std::uint32_t>> early_classes_;
  std::map<Symbol, std::array<Word, 2>> ranked_;
};

}  // namespace ambilint::comparison
