// Two walkers on one input, as in Schmitz's mutual accessibility. One takes every way through a stack. The other is a
// condition, derived by each character that the first consumes. Each alternative that the first walker takes, and each
// repetition that it leaves, adds the condition under which the PEG does the same.
//
// The search is best first. A proof forgets what it must to stay finite, and so can only err by finding something.
#pragma once

#include "analyzer/peg/proofs/model.h"

namespace ambilint::peg {

inline constexpr std::uint32_t kLongestExample = 5'000;

struct Task {
  enum class Goal : std::uint8_t {
    Outline,    ///< as `Aim`, passing over every call that the aim makes too
    Aim,        ///< for proofs: the aim is met while the stack is alive
    Settled,    ///< the same, past the mark, and with no condition still open
    Input,      ///< for examples: a whole input
    Sketch,     ///< the same, keeping to the order only of parts that do not nest
    Unordered,  ///< the same, with choices unordered and repetitions free to stop
  };
  Goal goal = Goal::Aim;
  StackId stack = Stacks::kAnything;
  Condition aim = kTrue;
  bool open_ended = false;  ///< the stack ends in `kAnything`, and may be of a rule that no input reaches
  std::uint64_t steps = 0;
};

struct Arrival {
  std::vector<ClassId> word;
  CallChain callers;                 ///< those chosen at `Return` frames
  std::vector<std::uint32_t> marks;  ///< where in `word` each `Mark` frame was passed
};

/// What a walk with that goal demands of the alternatives before `alternative`.
Condition order_at(Model& model, NodeId alternative, Task::Goal goal);

/// What leads from the start of its rule to `id`, then `rest`.
StackId stack_before(Model& model, NodeId id, StackId rest, Task::Goal goal);

class Walk {
 public:
  explicit Walk(Model& model) : model_(model) {}

  void start(const Task& task);
  /// The next way to the goal. Nothing once there is no other, or the task's steps are spent.
  std::optional<Arrival> next();
  /// After `next` has found nothing at all: whether that is a proof.
  [[nodiscard]] bool is_conclusive() const { return queue_.empty() && !assumed_ && !model_.budget.exhausted(); }
  [[nodiscard]] bool ran_out() const { return !queue_.empty(); }

 private:
  struct State {
    StackId stack;
    Condition aim;
    Condition guard;        ///< from predicates, and from the order of choices
    bool at_blank = false;  ///< implicit white space has stopped short here
    bool arrived = false;
    bool tried_unmentioned = false;
    std::uint32_t next_class = 0;  ///< characters are tried one at a time
    std::uint32_t cost = 0;
    std::uint32_t parent = kNone;
    ClassId consumed = kNone;
    NodeId caller = kNone;
  };

  [[nodiscard]] bool is_proof() const { return task_.goal <= Task::Goal::Settled; }
  [[nodiscard]] State successor(StackId stack) const;
  [[nodiscard]] Mask allowed(const State& state) const;
  bool add(State state);
  void go(StackId stack, Condition required = kTrue);
  void arrive();
  void enqueue(std::uint32_t id);

  void expand();
  void match(const Frame& frame);
  void consume(std::span<const ClassId> classes, StackId rest);
  void end_input();
  void leave_rule(const Frame& frame);
  void call(const Frame& frame);
  [[nodiscard]] bool is_worth_passing_over(RuleId rule) const;
  bool pass_over(const Frame& frame);
  void call_for_example(const Frame& frame);

  Model& model_;
  Task task_;
  std::uint64_t spent_ = 0;
  bool assumed_ = false;  ///< that a rule with unmodelled parts matches alike each time
  std::uint32_t current_ = 0;
  std::vector<State> states_;
  automata::TupleInterner<3> seen_;
  std::vector<std::uint64_t> queue_;
  std::vector<StackId> after_call_;
};

}  // namespace ambilint::peg
