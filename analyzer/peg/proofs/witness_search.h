// Settles one site: proves that no input departs from the PEG there, or finds one that does, and if it can a lost one.
//
// Of the departures in a reading, the last is followed by just what the PEG would do. So if no site has a departure of
// that kind, no reading has any. A walk that fails to prove this names the calls through which it left the rule; a
// second walk spells out a whole input through those calls, and the two parsers confirm it.
#pragma once

#include <set>

#include "analyzer/peg/proofs/evidence.h"
#include "analyzer/peg/proofs/walk.h"

namespace ambilint::peg {

struct SiteOutcome {
  bool safe = false;
  bool ran_out = false;  ///< more steps might settle it
  bool blocked = false;  ///< an example would have to go through something that is not modelled
  std::optional<Evidence> evidence;
};

/// Prefers a whole input, and then the one that does most harm.
void keep_graver(std::optional<Evidence>& kept, std::optional<Evidence> other, const Program& program);

class WitnessSearch {
 public:
  explicit WitnessSearch(Model& model) : model_(model), proof_(model), example_(model) {}

  /// Whether the first characters leave room for a departure.
  [[nodiscard]] bool is_suspect(Site site) const;
  /// Each walk may take `steps`, and all of them a few times that.
  SiteOutcome examine(Site site, std::uint64_t steps);
  /// The same for the inputs at which `rival`, one of the earlier alternatives, matches.
  SiteOutcome examine_against(Site site, NodeId rival, std::uint64_t steps);
  /// An input for a fault that is proved, reached through `calls`. It may depart elsewhere too.
  std::optional<Evidence> illustrate(Site site, const CallChain& calls, std::uint64_t steps);
  /// The same fault, with blanks between its words and with names that differ, as far as that still shows it.
  Evidence legible(Evidence evidence);
  /// Any input that the PEG loses, and its first departure.
  std::optional<Evidence> find_any_loss(std::uint64_t steps);

 private:
  /// What an example must be, besides departing at the site.
  enum class Demand { Nothing, WinnerFails, ParserFails };
  enum class Luck { NoInput, Unconfirmed, Found };

  /// A keyword that takes the start of a longer name makes a better case than one that is the whole name.
  void lengthen_word();
  SiteOutcome outrun(Site site, std::uint64_t steps);
  void begin(Site site, std::uint64_t steps, bool alone);
  /// Whether every whole input through the site is too long for an example.
  [[nodiscard]] bool is_too_deep() const;
  [[nodiscard]] bool is_satisfied() const;
  void start_proof(Task::Goal goal, const CallChain& calls);
  /// True if it proves that there is no departure.
  bool search_contexts(Task::Goal goal, const CallChain& calls);
  void try_context(const CallChain& inner);
  /// True if it found an input with the departure.
  bool try_input(const CallChain& chain, Demand demand);
  Luck try_walk(const CallChain& chain, Demand demand, Task::Goal goal);
  /// Drops outer calls until a script need not go through anything opaque. False if that leaves no rule to start from.
  bool avoid_opaque(CallChain& chain, std::size_t kept);

  [[nodiscard]] NodeId loser() const;
  [[nodiscard]] RuleId outermost_rule(const CallChain& chain) const;
  Condition winner_matches();
  StackId after_calls(const CallChain& chain, StackId rest, bool any_round);
  StackId script(const CallChain& chain, Demand demand, Task::Goal goal);
  std::optional<Evidence> confirm(RuleId start, const std::vector<ClassId>& word, std::optional<Site> site) {
    return confirm({.start = start, .word = word, .input = model_.alphabet.spell(word)}, site);
  }
  /// `evidence` has only its start and its input.
  std::optional<Evidence> confirm(Evidence evidence, std::optional<Site> site);

  Model& model_;
  Walk proof_;
  Walk example_;
  Site site_;
  NodeId rival_ = kNone;  ///< none for all of them
  std::uint64_t steps_ = 0;
  std::uint64_t stop_at_ = 0;  ///< no further context is tried once the budget has been used this far
  bool alone_ = true;          ///< the input may have no other departure
  bool met_aim_ = false;
  std::set<CallChain> tried_;
  SiteOutcome outcome_;
};

}  // namespace ambilint::peg
