// Runs a PEG as its own tool would: a packrat parser with an explicit stack.
//
// Nothing is known of what an opaque part matches, so a run has more outcomes than two. An outcome is definite only if
// it is the same whatever those parts do.
#pragma once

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

class Interpreter {
 public:
  Interpreter(const Program& program, std::u32string_view input, automata::Budget& budget)
      : program_(program), input_(input), budget_(budget) {}

  [[nodiscard]] std::u32string_view input() const { return input_; }

  /// `Unknown` once the budget has run out.
  Match match(NodeId node, std::uint32_t position);
  /// The same from the start of the input, but it fails unless all is read.
  Match match_whole(NodeId node);
  /// How `node` matches there, which it must. Incomplete if the budget runs out.
  Parse parse(NodeId node, std::uint32_t position);

  /// The farthest place at which a character was refused outside a predicate, and the parts that refused it.
  [[nodiscard]] std::uint32_t farthest() const { return farthest_; }
  [[nodiscard]] const std::vector<NodeId>& expected() const { return expected_; }

 private:
  struct Frame {
    NodeId node;
    std::uint32_t begin;
    std::uint32_t position;
    bool quiet;                  ///< within a predicate
    std::uint32_t done = 0;      ///< children or rounds
    std::uint32_t memo = kNone;  ///< for a call
    Match doubt;                 ///< the first child that only may have matched
  };

  /// Either sets `result_` or pushes a frame.
  void enter(NodeId id, std::uint32_t position, bool quiet);
  /// Given the `result_` of a child. False if the frame is finished, with its own result there.
  bool resume(Frame& frame);
  bool resume_choice(Frame& frame);
  bool resume_repeat(Frame& frame);
  void refuse(NodeId id, std::uint32_t position, bool quiet);

  const Program& program_;
  std::u32string_view input_;
  automata::Budget& budget_;
  std::vector<Frame> stack_;
  Match result_;
  automata::TupleInterner<2> calls_;
  std::vector<Match> memo_;
  std::uint32_t farthest_ = 0;
  std::vector<NodeId> expected_;
};

}  // namespace ambilint::peg
