// Settles one site: proves that no input departs from the PEG there, or finds one that does, and if it can a lost one.
//
// Of the departures in a reading, the last is followed by just what the PEG would do. So if no site has a departure of
// that kind, no reading has any. A walk that fails to prove this names the calls through which it left the rule; a
// second walk spells out a whole input through those calls, and the two parsers confirm it.
#pragma once

#include <set>

#include "analyzer/parsing/peg_unordered.h"
#include "analyzer/peg/walk.h"

namespace ambilint::peg {

struct Evidence {
  RuleId start = kNone;  ///< one of the starts, unless no input reaches the site
  std::u32string input;
  bool lost = false;
  Parse reading;  ///< the unordered one
  Departure departure;
  Parse winner;  ///< of what the PEG matches at the departure
  Parse actual;  ///< of the whole input, unless it is lost
};

struct SiteOutcome {
  bool safe = false;
  bool ran_out = false;  ///< more steps might settle it
  std::optional<Evidence> evidence;
};

class WitnessSearch {
 public:
  explicit WitnessSearch(Model& model) : model_(model), proof_(model), example_(model) {}

  /// Whether the first characters leave room for a departure.
  [[nodiscard]] bool is_suspect(Site site) const;
  /// Each of its few walks may take `steps`.
  SiteOutcome examine(Site site, std::uint64_t steps);
  /// An input for a fault that is proved, reached through `calls`. It may depart elsewhere too.
  std::optional<Evidence> illustrate(Site site, const CallChain& calls, std::uint64_t steps);
  /// Any input that the PEG loses, and its first departure.
  std::optional<Evidence> find_any_loss(std::uint64_t steps);

 private:
  /// What an example must be, besides departing at the site.
  enum class Demand { Nothing, WinnerFails, ParserFails, Unordered };

  void begin(Site site, std::uint64_t steps, bool alone);
  [[nodiscard]] bool is_satisfied() const;
  /// True if it proves that there is no departure.
  bool search_contexts(Task::Goal goal, const CallChain& calls);
  void try_context(const CallChain& inner);
  /// True if it found an input with the departure.
  bool try_input(const CallChain& chain, Demand demand);

  [[nodiscard]] NodeId loser() const;
  [[nodiscard]] RuleId outermost_rule(const CallChain& chain) const;
  Condition winner_matches();
  StackId after_calls(const CallChain& chain, StackId rest, bool any_round);
  StackId script(const CallChain& chain, Demand demand);
  StackId before(NodeId id, StackId rest, bool ordered);
  std::optional<Evidence> confirm(RuleId start, const std::vector<ClassId>& word, std::optional<Site> site);

  Model& model_;
  Walk proof_;
  Walk example_;
  Site site_;
  std::uint64_t steps_ = 0;
  bool alone_ = true;  ///< the input may have no other departure
  std::set<CallChain> tried_;
  SiteOutcome outcome_;
};

}  // namespace ambilint::peg
