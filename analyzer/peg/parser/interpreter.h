// Runs a PEG as its own tool would: a packrat parser with an explicit stack.
//
// Nothing is known of what an opaque part matches, so a run has more outcomes than two. An outcome is definite only if
// it is the same whatever those parts do.
#pragma once

#include <functional>
#include <vector>

#include "analyzer/peg/parser/program.h"
#include "automata/budget.h"
#include "automata/interner.h"

namespace ambilint::peg {

struct Match {
  enum class Status : std::uint8_t {
    Fails,
    Matches,
    MayMatch,  ///< it ends at `end`, or fails
    Unknown,
    Loops,  ///< the parser would never return
  };
  Status status = Status::Fails;
  std::uint32_t end = 0;
  NodeId cause = kNone;  ///< the part that is opaque or loops, if the outcome is not definite

  [[nodiscard]] bool matches() const { return status == Status::Matches; }
  [[nodiscard]] bool fails() const { return status == Status::Fails; }
};

/// False only if the node can neither match the empty text nor begin with the character at that position.
using MayBegin = std::function<bool(NodeId, std::uint32_t position)>;

/// What a parser without a cache does on the same input. A call that it would run again is counted again in full.
struct Trace {
  struct Entry {
    NodeId node;
    std::uint32_t parent;
    std::uint32_t end = 0;  ///< for a call: the entries within it are those up to this
    double repeated = 0;    ///< and the calls that running it again would make
  };
  struct Repeat {
    std::uint32_t first;  ///< the entries of two calls of one rule at one position
    std::uint32_t again;
  };
  std::vector<Entry> entries;
  std::vector<Repeat> repeats;
  double calls = 0;
  double uncached = 0;  ///< `calls`, less those within rules that grow, whose results every parser keeps
};

class Interpreter {
 public:
  Interpreter(const Program& program, std::u32string_view input, automata::Budget& budget)
      : program_(program), input_(input), budget_(budget) {}

  [[nodiscard]] std::u32string_view input() const { return input_; }

  /// Saves steps, and leaves `expected` incomplete.
  void skip_unless(MayBegin may_begin) { may_begin_ = std::move(may_begin); }
  /// Before the first match.
  void record(Trace& trace) { trace_ = &trace; }
  /// The code predicates that were taken to hold, and where.
  [[nodiscard]] const std::vector<Visit>& assumptions() const { return assumptions_; }

  /// `Unknown` once the budget has run out.
  Match match(NodeId node, std::uint32_t position);
  /// The same from the start of the input, but it fails unless all is read.
  Match match_whole(NodeId node);
  /// How `node` matches there, which it must. Incomplete if the budget runs out.
  Parse parse(NodeId node, std::uint32_t position);
  /// What is not modelled, if a `parse` has passed over an alternative that may match because of it.
  [[nodiscard]] NodeId guessed() const { return guessed_; }

  /// The farthest place at which a character was refused outside a predicate, and the parts that refused it.
  [[nodiscard]] std::uint32_t farthest() const { return farthest_; }
  [[nodiscard]] const std::vector<NodeId>& expected() const { return expected_; }

 private:
  struct Frame {
    NodeId node;
    std::uint32_t begin;
    std::uint32_t position;
    bool quiet;                   ///< within a predicate
    std::uint32_t done = 0;       ///< children or rounds
    std::uint32_t memo = kNone;   ///< for a call
    std::uint32_t entry = kNone;  ///< in the trace
    Match doubt;                  ///< the first child that only may have matched
  };

  /// Either sets `result_` or pushes a frame.
  void enter(NodeId id, std::uint32_t position, bool quiet);
  /// Given the `result_` of a child. False if the frame is finished, with its own result there.
  bool resume(Frame& frame);
  bool resume_choice(Frame& frame);
  bool resume_repeat(Frame& frame);
  std::uint32_t trace_entry(NodeId id);
  void trace_repeat(NodeId id, std::uint32_t call);
  void trace_return(const Frame& frame);
  void refuse(NodeId id, std::uint32_t position, bool quiet);

  const Program& program_;
  std::u32string_view input_;
  automata::Budget& budget_;
  std::vector<Frame> stack_;
  Match result_;
  automata::TupleInterner<2> calls_;
  std::vector<Match> memo_;
  MayBegin may_begin_;
  Trace* trace_ = nullptr;
  std::vector<std::uint32_t> first_entries_;  ///< by call
  std::vector<Visit> assumptions_;
  NodeId guessed_ = kNone;
  std::uint32_t farthest_ = 0;
  std::vector<NodeId> expected_;
};

}  // namespace ambilint::peg
