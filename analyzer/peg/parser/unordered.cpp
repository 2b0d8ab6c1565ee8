#include "analyzer/peg/parser/unordered.h"

#include <algorithm>
#include <queue>

namespace ambilint::peg {
namespace {

constexpr std::uint32_t kFinished = kNone;

class Chart {
 public:
  /// Implicit white space stops at `space_stop`, whatever stands there.
  Chart(const Program& program, Interpreter& interpreter, std::optional<Site> required, std::uint32_t space_stop,
        const MayBegin& may_begin, automata::Budget& budget)
      : program_(program),
        interpreter_(interpreter),
        required_(required),
        space_stop_(space_stop),
        may_begin_(may_begin),
        budget_(budget) {}

  std::optional<UnorderedParse> run(NodeId root) {
    const std::uint32_t top = call(root, 0);
    while (!queue_.empty() && budget_.spend(3)) {
      const std::uint32_t id = queue_.top().second;
      queue_.pop();
      const Item item = items_[id];
      if (!seen_.intern({item.call, item.done, item.position, item.has_required ? 1U : 0U}).second) continue;
      if (item.done != kFinished) {
        advance(id);
      } else if (item.call == top && item.position == interpreter_.input().size() &&
                 item.has_required == required_.has_value()) {
        return unfold(id);
      } else {
        uses_[item.call].results.push_back(id);
        for (const std::uint32_t waiting : uses_[item.call].waiting) combine(waiting, id);
      }
    }
    return std::nullopt;
  }

 private:
  struct Item {
    std::uint32_t call;
    std::uint32_t done;  ///< children or rounds
    std::uint32_t position;
    bool has_required = false;
    std::uint32_t departures = 0;
    std::uint32_t previous = kNone;  ///< the same call, one step earlier
    std::uint32_t child = kNone;     ///< what that step finished
    NodeId winner = kNone;           ///< set if that step departed
  };
  struct Uses {
    std::vector<std::uint32_t> waiting;
    std::vector<std::uint32_t> results;
  };

  [[nodiscard]] NodeId node_of(const Item& item) const { return calls_[item.call][0]; }

  void push(const Item& item) {
    budget_.spend();
    queue_.emplace(item.departures, items_.size());
    items_.push_back(item);
  }

  std::uint32_t call(NodeId node, std::uint32_t position) {
    const auto [id, added] = calls_.intern({node, position});
    if (added) {
      uses_.emplace_back();
      push({.call = id, .done = 0, .position = position});
    }
    return id;
  }

  void wait_for(std::uint32_t waiting, NodeId child) {
    const std::uint32_t position = items_[waiting].position;
    if (!budget_.spend() || !may_begin_(child, position)) return;
    const std::uint32_t called = call(child, position);
    uses_[called].waiting.push_back(waiting);
    for (const std::uint32_t result : uses_[called].results) combine(waiting, result);
  }

  [[nodiscard]] Item step_from(std::uint32_t id, std::uint32_t done) const {
    const Item& item = items_[id];
    return {item.call, done, item.position, item.has_required, item.departures, id};
  }

  void depart(Item& item, Site site, NodeId winner) const {
    item.winner = winner;
    ++item.departures;
    if (site == required_) item.has_required = true;
  }

  void advance(std::uint32_t id) {
    const Item item = items_[id];
    const NodeId current = node_of(item);
    const Node& node = program_[current];
    Item finished = step_from(id, kFinished);
    if (node.kind == NodeKind::Call) {
      wait_for(id, program_.root(node.callee));
    } else if (node.kind == NodeKind::Choice) {
      for (const NodeId child : node.children) wait_for(id, child);
    } else if (node.kind == NodeKind::Sequence) {
      item.done < node.children.size() ? wait_for(id, node.children[item.done]) : push(finished);
    } else if (node.kind == NodeKind::Repeat) {
      const NodeId body = node.children.front();
      const bool space = current == program_.space_loop();
      const bool stops = space && item.position == space_stop_;
      if (item.done < node.max && !stops) wait_for(id, body);
      if (item.done < node.min) return;
      if (item.done < node.max && matches(body, item.position)) {
        if (space && !stops) return;
        depart(finished, {current}, body);
      }
      push(finished);
    } else if (const Match found = interpreter_.match(current, item.position); found.matches()) {
      finished.position = found.end;
      push(finished);
    }
  }

  bool matches(NodeId node, std::uint32_t position) {
    return budget_.spend() && may_begin_(node, position) && interpreter_.match(node, position).matches();
  }

  void combine(std::uint32_t waiting, std::uint32_t result) {
    const Item child = items_[result];
    const NodeId current = node_of(items_[waiting]);
    const Node& node = program_[current];
    Item next = step_from(waiting, kFinished);
    if (node.kind == NodeKind::Sequence || node.kind == NodeKind::Repeat) next.done = items_[waiting].done + 1;
    if (node.kind == NodeKind::Repeat && node.max == kUnbounded) next.done = std::min(next.done, node.min);
    if (node.kind == NodeKind::Choice) {
      const std::uint32_t taken = program_[node_of(child)].index;
      for (std::uint32_t earlier = 0; earlier < taken && next.winner == kNone; ++earlier) {
        if (matches(node.children[earlier], next.position)) depart(next, {current, taken}, node.children[earlier]);
      }
    }
    next.position = child.position;
    next.has_required = next.has_required || child.has_required;
    next.departures += child.departures;
    next.child = result;
    push(next);
  }

  std::optional<UnorderedParse> unfold(std::uint32_t top) {
    UnorderedParse result;
    std::vector<std::pair<std::uint32_t, std::uint32_t>> pending{{top, kNone}};
    while (!pending.empty() && budget_.spend()) {
      const auto [id, parent] = pending.back();
      pending.pop_back();
      const Item& item = items_[id];
      const auto [node, begin] = calls_[item.call];
      const auto visit = static_cast<std::uint32_t>(result.parse.size());
      result.parse.push_back({node, begin, item.position, parent});
      if (item.winner != kNone) {
        const bool choice = program_[node].kind == NodeKind::Choice;
        const std::uint32_t position = choice ? begin : item.position;
        const Site site{node, choice ? program_[node_of(items_[item.child])].index : 0};
        result.departures.push_back(
            {site, position, item.winner, interpreter_.match(item.winner, position).end, visit});
      }
      for (std::uint32_t step = id; step != kNone; step = items_[step].previous) {
        if (items_[step].child != kNone) pending.emplace_back(items_[step].child, visit);
      }
    }
    std::ranges::stable_sort(result.departures, {}, &Departure::position);
    return budget_.exhausted() ? std::nullopt : std::optional(std::move(result));
  }

  const Program& program_;
  Interpreter& interpreter_;
  std::optional<Site> required_;
  std::uint32_t space_stop_;
  const MayBegin& may_begin_;
  automata::Budget& budget_;
  automata::TupleInterner<2> calls_;  ///< a node, and where it starts
  std::vector<Uses> uses_;            ///< by call
  std::vector<Item> items_;
  automata::TupleInterner<4> seen_;
  using Entry = std::pair<std::uint32_t, std::uint32_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
};

}  // namespace

std::optional<UnorderedParse> parse_unordered(const Program& program, Interpreter& interpreter, NodeId root,
                                              std::optional<Site> required, const MayBegin& may_begin,
                                              automata::Budget& budget) {
  if (!required || required->node != program.space_loop()) {
    return Chart(program, interpreter, required, kNone, may_begin, budget).run(root);
  }
  const NodeId blank = program[program.space_loop()].children.front();
  for (std::uint32_t stop = 0; stop <= interpreter.input().size(); ++stop) {
    if (!interpreter.match(blank, stop).matches()) continue;
    if (auto found = Chart(program, interpreter, required, stop, may_begin, budget).run(root)) return found;
  }
  return std::nullopt;
}

}  // namespace ambilint::peg
