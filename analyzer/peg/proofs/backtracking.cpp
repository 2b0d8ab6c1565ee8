#include "analyzer/peg/proofs/backtracking.h"

#include <map>
#include <queue>
#include <set>

#include "analyzer/peg/proofs/samples.h"

namespace ambilint::peg {
namespace {

constexpr std::uint32_t kProbeDepth = 4;
/// From one step of `kDepths` to the next, the calls that are added grow 16-fold if each level doubles them, and less
/// than this under any polynomial up to the fourth degree.
constexpr double kLeastGrowth = 6;

struct Cycle {
  CallChain calls;  ///< from the inside out; the first calls the rule that the last stands in
  std::uint32_t length = 0;
};

/// An input that nests to any depth.
struct Pump {
  RuleId start = kNone;
  Word prefix;
  Word opening;
  Word core;
  Word closing;
  Word suffix;

  [[nodiscard]] Word nested(std::uint32_t depth, bool closed) const {
    Word word = prefix;
    const auto append = [&](const Word& part) { word.insert(word.end(), part.begin(), part.end()); };
    for (std::uint32_t level = 0; level < depth; ++level) append(opening);
    if (!closed) return word;
    append(core);
    for (std::uint32_t level = 0; level < depth; ++level) append(closing);
    append(suffix);
    return word;
  }
};

class BacktrackingSearch {
 public:
  BacktrackingSearch(Model& model, std::uint64_t steps)
      : model_(model), program_(model.program), sampler_(model, steps) {}

  Backtrackings run() {
    for (const Cycle& cycle : find_cycles()) {
      const std::optional<Pump> pump = model_.budget.exhausted() ? std::nullopt : spell(cycle, {});
      const bool ran_out = !pump && sampler_.ran_out();
      if (pump && tried_.emplace(pump->start, pump->nested(1, true)).second) examine(cycle, *pump);
      if (ran_out || model_.budget.exhausted()) give_up(cycle.calls.front());
    }
    return std::move(result_);
  }

 private:
  /// The same for all copies of a fork: its place, and the rule that is read twice.
  using Cause = std::pair<SourceRange, RuleId>;
  using Forks = std::map<Cause, Backtracking>;

  void give_up(NodeId call) {
    if (result_.unsettled == kNone) result_.unsettled = call;
  }

  /// For each rule of the component of `from`, the last call on the shortest way there.
  [[nodiscard]] std::map<RuleId, NodeId> shortest_ways(RuleId from, const automata::Graph& calls) const {
    using Entry = std::tuple<std::uint32_t, std::uint32_t, NodeId>;  // characters, calls
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    std::map<RuleId, NodeId> reached_by;
    for (queue.emplace(0, 0, kNone); !queue.empty() && model_.budget.spend();) {
      const auto [length, depth, last] = queue.top();
      queue.pop();
      const RuleId rule = last == kNone ? from : program_[last].callee;
      if (!reached_by.emplace(rule, last).second) continue;
      for (const NodeId call : calls[rule]) {
        if (!reached_by.contains(program_[call].callee))
          queue.emplace(add_lengths(length, model_.surroundings.around(call)), depth + 1, call);
      }
    }
    return reached_by;
  }

  /// Shortest first. Cycles that differ only in calls which add no text count as one.
  std::vector<Cycle> find_cycles() {
    const std::vector<std::uint32_t> component = automata::strong_components(model_.facts.calls());
    automata::Graph calls(program_.rule_count());
    automata::Graph callers(program_.rule_count());
    for (RuleId rule = 0; rule < program_.rule_count(); ++rule) {
      for (const NodeId call : model_.surroundings.callers(rule)) {
        if (component[program_[call].rule] != component[rule]) continue;
        calls[program_[call].rule].push_back(call);
        callers[rule].push_back(call);
      }
    }
    std::vector<Cycle> cycles;
    std::set<std::set<NodeId>> known;
    for (RuleId rule = 0; rule < program_.rule_count(); ++rule) {
      if (callers[rule].empty()) continue;
      const std::map<RuleId, NodeId> reached_by = shortest_ways(rule, calls);
      if (model_.budget.exhausted()) give_up(callers[rule].front());
      for (const NodeId call : callers[rule]) {
        if (!reached_by.contains(program_[call].rule)) continue;
        Cycle cycle;
        std::set<NodeId> with_text;
        for (NodeId id = call; id != kNone && model_.budget.spend(); id = reached_by.at(program_[id].rule)) {
          cycle.calls.push_back(id);
          cycle.length = add_lengths(cycle.length, model_.surroundings.around(id));
          if (model_.surroundings.around(id) > 0) with_text.insert(id);
        }
        if (!cycle.calls.empty() && known.insert(std::move(with_text)).second) cycles.push_back(std::move(cycle));
      }
    }
    std::ranges::stable_sort(cycles, {}, &Cycle::length);
    return cycles;
  }

  /// Two levels are spelled, so that an opening and a closing are known which another of their kind may follow.
  std::optional<Pump> spell(const Cycle& cycle, const CallChain& outer) {
    const RuleId rule = program_[cycle.calls.front()].callee;
    StackId stack = sampler_.after(outer, Stacks::kEnd);
    for (int level = 0; level < 2; ++level) stack = sampler_.after(cycle.calls, sampler_.mark(stack));
    stack = model_.stacks.push_node(program_.root(rule), sampler_.mark(stack));
    for (int level = 0; level < 2; ++level) stack = sampler_.before(cycle.calls, sampler_.mark(stack));
    const std::optional<Arrival> arrival = sampler_.spell(sampler_.before(outer, sampler_.mark(stack)));
    if (!arrival) return std::nullopt;
    const std::vector<std::uint32_t>& marks = arrival->marks;
    const auto part = [&](std::size_t begin, std::size_t end) {
      return Word(arrival->word.begin() + begin, arrival->word.begin() + end);
    };
    return Pump{.start = outer.empty() ? rule : program_[outer.back()].rule,
                .prefix = part(0, marks[0]),
                .opening = part(marks[0], marks[1]),
                .core = part(marks[2], marks[3]),
                .closing = part(marks[3], marks[4]),
                .suffix = part(marks[5], arrival->word.size())};
  }

  void examine(const Cycle& cycle, const Pump& pump) {
    for (const bool closed : {true, false}) {
      Trial probe(model_, pump.nested(kProbeDepth + (closed ? 0 : 1), closed));
      const Trace trace = trace_of(probe, pump.start);
      if (new_forks(trace, 2).empty()) continue;
      const CallChain outer = model_.surroundings.completed({}, pump.start);
      const std::optional<Pump> whole = spell(cycle, outer);
      if (whole && confirm(*whole, closed)) continue;
      // The way in may be at fault; but if it was spelled and is modelled, no whole input is known to be slow.
      if ((!whole || !model_.facts.of_rule(whole->start).pure) && program_.can_start(pump.start)) confirm(pump, closed);
    }
  }

  /// Empty unless the outcome is definite.
  Trace trace_of(Trial& trial, RuleId start) const {
    Trace trace;
    trial.interpreter.record(trace);
    const Match match = trial.interpreter.match(program_.root(start), 0);
    if (!match.matches() && !match.fails()) return {};
    return trace;
  }

  bool confirm(const Pump& pump, bool closed) {
    std::array<double, kDepths.size()> calls{};
    Forks forks;
    std::vector<Visit> assumptions;
    for (std::size_t at = 0; at < kDepths.size(); ++at) {
      Trial trial(model_, pump.nested(kDepths[at], closed), Trial::Pace::Faithful);
      const Trace trace = trace_of(trial, pump.start);
      calls[at] = trace.calls;
      if (at + 1 < kDepths.size()) continue;
      forks = new_forks(trace, kDepths.front());
      assumptions = trial.interpreter.assumptions();
    }
    if (calls[0] == 0 || calls[1] <= calls[0] || calls[2] - calls[1] < kLeastGrowth * (calls[1] - calls[0]))
      return false;
    Trial shown(model_, pump.nested(kDepths.front(), closed));
    const NodeId root = program_.root(pump.start);
    const Parse parse = shown.interpreter.match_whole(root).matches() ? shown.interpreter.parse(root, 0) : Parse();
    if (model_.budget.exhausted()) return false;
    for (auto& [cause, found] : forks) {
      reported_.insert(cause);
      if (!blamed_.insert(program_[found.later].range).second) continue;
      found.start = pump.start;
      found.input = shown.input;
      found.parse = parse;
      found.opening = model_.alphabet.spell(pump.opening);
      found.closed = closed;
      found.calls = calls;
      found.assumptions = assumptions;
      result_.causes.push_back(std::move(found));
    }
    return !forks.empty();
  }

  [[nodiscard]] Backtracking fork_of(const Trace& trace, Trace::Repeat repeat) const {
    const std::vector<Trace::Entry>& entries = trace.entries;
    std::uint32_t earlier = repeat.first;
    std::uint32_t later = repeat.again;
    // A part that was entered before the first call, and is still running at the second, holds both.
    while (entries[later].parent > repeat.first && model_.budget.spend()) later = entries[later].parent;
    const std::uint32_t fork = entries[later].parent;
    while (entries[earlier].parent > fork && model_.budget.spend()) earlier = entries[earlier].parent;
    return {.fork = entries[fork].node,
            .earlier = entries[earlier].node,
            .later = entries[later].node,
            .first = entries[repeat.first].node,
            .again = entries[repeat.again].node};
  }

  /// The forks, not yet reported, that stand within their own first call so many levels deep.
  Forks new_forks(const Trace& trace, std::uint32_t levels) const {
    Forks forks;
    std::map<Cause, std::vector<std::pair<std::uint32_t, std::uint32_t>>> seen;  // entry and levels, in order of time
    for (const Trace::Repeat repeat : trace.repeats) {
      const NodeId call = trace.entries[repeat.again].node;
      if (!model_.facts.nests(call)) continue;
      const Backtracking found = fork_of(trace, repeat);
      const Cause cause{program_[found.fork].range, program_[call].callee};
      if (reported_.contains(cause) || is_factored(found)) continue;
      auto& earlier = seen[cause];
      if (!model_.budget.spend(1 + (earlier.size() / 8))) return {};
      std::uint32_t depth = 1;
      for (const auto& [entry, inner] : earlier) {
        if (entry > repeat.first && entry < trace.entries[repeat.first].end) depth = std::max(depth, inner + 1);
      }
      earlier.emplace_back(repeat.again, depth);
      if (depth >= levels) forks.try_emplace(cause, found);
    }
    return forks;
  }

  /// The items of an alternative, without the groups round them.
  [[nodiscard]] std::vector<NodeId> items_of(NodeId alternative) const {
    const NodeId id = program_.unwrapped(alternative);
    return program_[id].kind == NodeKind::Sequence && !program_[id].literal ? program_[id].children : std::vector{id};
  }

  [[nodiscard]] bool are_alike(NodeId one, NodeId other) const {
    const Node& left = program_[one];
    const Node& right = program_[other];
    return left.kind == right.kind && left.callee == right.callee && left.min == right.min && left.max == right.max &&
           (left.kind != NodeKind::Chars || *left.chars == *right.chars) &&
           std::ranges::equal(left.children, right.children, [&](NodeId a, NodeId b) { return are_alike(a, b); });
  }

  /// Whether the tool itself reads the common items of these two alternatives once.
  [[nodiscard]] bool is_factored(const Backtracking& found) const {
    const Node& fork = program_[found.fork];
    if (!program_.traits().factors_last_alternatives || fork.kind != NodeKind::Choice ||
        program_[found.earlier].index + 2 != fork.children.size()) {
      return false;
    }
    const std::vector<NodeId> earlier = items_of(found.earlier);
    const std::vector<NodeId> later = items_of(found.later);
    const auto common = std::ranges::mismatch(earlier, later, [&](NodeId a, NodeId b) { return are_alike(a, b); }).in2;
    // `a ~ b | a` is left alone where blanks are skipped.
    const bool keeps_last = common == later.end() && program_.traits().spaced_rules.contains(fork.rule);
    return std::any_of(later.begin(), keeps_last ? common - 1 : common,
                       [&](NodeId id) { return model_.facts.nests(id); });
  }

  Model& model_;
  const Program& program_;
  Sampler sampler_;
  std::set<std::pair<RuleId, Word>> tried_;
  std::set<Cause> reported_;
  std::set<SourceRange> blamed_;  ///< one part that reads several rules again has one finding
  Backtrackings result_;
};

}  // namespace

Backtrackings find_backtracking(Model& model, std::uint64_t steps) { return BacktrackingSearch(model, steps).run(); }

}  // namespace ambilint::peg
