// Runs many token patterns at once, on a DFA whose states are built when text first reaches them, as in RE2.
//
// A state is a list of threads in order of preference, each with its own stack of fragments. A thread waits at an
// assertion until the text is known; the state is then settled, and that too is remembered for each outcome.
#pragma once

#include <string_view>

#include "analyzer/grammar/grammar.h"
#include "analyzer/lexing/pattern_program.h"
#include "automata/interner.h"

namespace ambilint::lexing {

using automata::StateId;
/// A place in the list of rules that a matcher was given.
using PatternId = std::uint32_t;

struct Match {
  StateId state = kNone;  ///< none if nothing matches
  std::uint32_t end = 0;
  bool open = false;      ///< more text might change it
  bool doubtful = false;  ///< more text might change an assertion, and so even make it shorter
};

/// Where one text is known to lead to no match. It keeps the search for longest matches linear (Reps, 1998).
struct DeadEnds {
  automata::TupleInterner<2> states_at_offsets;
  std::uint32_t last_offset = 0;
};

/// Whatever builds a state throws `JobError` once a fixed budget has run out.
class PatternMatcher {
 public:
  struct Acceptance {
    PatternId pattern;
    bool assumed = true;  ///< only by way of `assume_assertions`
    bool tested = false;  ///< by way of an assertion that held, whatever other ways there are
  };

  PatternMatcher(std::vector<const LexicalRule*> rules, std::span<const Expr> fragments);
  PatternMatcher(const PatternMatcher&) = delete;
  PatternMatcher& operator=(const PatternMatcher&) = delete;

  [[nodiscard]] const LexicalRule& rule(PatternId pattern) const { return *rules_[pattern]; }
  [[nodiscard]] PatternId size() const { return rules_.size(); }

  [[nodiscard]] std::uint64_t steps_spent() const { return budget_.used(); }

  /// `patterns` are in ascending order.
  StateId start(std::span<const PatternId> patterns);
  Match longest_match(StateId start, std::string_view text, std::uint32_t offset, DeadEnds* dead_ends = nullptr);
  /// In ascending order. The reference lasts until the next state is built.
  [[nodiscard]] const std::vector<Acceptance>& accepted(StateId state) const { return states_[state].accepted; }

  /// For walks without a text: settles `state` as if every assertion held.
  StateId assume_assertions(StateId state);
  StateId step(StateId settled, char32_t character);
  /// The characters that `pattern` can read in this state, in classes that each lead to one state.
  std::vector<automata::CharSet> classes_read(StateId settled, PatternId pattern);

 private:
  using ThreadId = std::uint32_t;
  struct Thread {
    NodeId node;
    std::uint32_t frame;
    std::uint32_t flags;
    std::uint32_t calls = 0;  ///< made since the last character
  };
  struct State {
    std::vector<Acceptance> accepted;
    std::vector<std::uint32_t> assertions;  ///< all that its waiting threads may meet; known on first use
    bool waits = false;
    bool reads = false;
  };
  enum class Tests { Wait, Collect, Assume, Decide };

  [[nodiscard]] Thread thread(ThreadId id) const;
  [[nodiscard]] std::vector<Thread> threads_of(StateId state) const;
  std::uint32_t frame(NodeId return_to, std::uint32_t caller, PatternId pattern);
  std::vector<ThreadId> follow(std::vector<Thread> pending, Tests tests, std::vector<std::uint32_t>& assertions);
  StateId intern(const std::vector<ThreadId>& threads);
  StateId state_after(std::vector<Thread> threads, Tests tests, std::vector<std::uint32_t> holding = {});
  StateId settle(StateId state, std::string_view text, std::uint32_t offset, Match& match);
  bool holds(std::uint32_t assertion, std::string_view text, std::uint32_t offset, Match& match);
  Match scan(StateId state, std::string_view text, std::uint32_t offset, bool shortest, DeadEnds* dead_ends);

  std::vector<const LexicalRule*> rules_;
  automata::Budget budget_;
  PatternProgram program_;
  std::vector<NodeId> entries_;
  std::map<std::uint32_t, StateId> assertion_starts_;
  automata::TupleInterner<3> frames_;   ///< where to return, the caller's frame, the pattern
  automata::TupleInterner<3> threads_;  ///< node, frame, flags
  std::vector<std::uint32_t> last_visit_;
  std::uint32_t visits_ = 0;
  automata::ListInterner thread_lists_;
  std::vector<State> states_;
  automata::TupleInterner<2> moves_;
  std::vector<StateId> move_targets_;
  automata::ListInterner outcomes_;  ///< the assertions that hold, then the state
  std::vector<StateId> outcome_targets_;
  std::map<std::pair<std::vector<std::uint32_t>, automata::CharSet>, std::vector<automata::CharSet>> partitions_;
};

}  // namespace ambilint::lexing
