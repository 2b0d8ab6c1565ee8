#include "analyzer/peg/proofs/outrunning.h"

#include <set>

namespace ambilint::peg {
namespace {

constexpr int kMostCommonTexts = 4;
constexpr std::size_t kMostExtensions = 6;
constexpr std::size_t kMostWays = 8;
constexpr std::size_t kMostSettings = 5;
constexpr std::size_t kMostSteerings = 4;

class Race {
 public:
  Race(Model& model, NodeId alternative, NodeId rival, std::uint64_t steps)
      : model_(model), alternative_(alternative), rival_(rival), common_(model, steps), other_(model, steps) {}

  Outrunning run() {
    const StackId own = model_.stacks.push_node(alternative_, Stacks::kEnd);
    std::optional<Arrival> arrival = common_.spell(common_.mark(own, model_.conditions.matches_node(rival_)));
    for (int tried = 1; arrival; arrival = common_.another()) {
      consider(arrival->word);
      if (!texts_.empty() || tried++ == kMostCommonTexts) break;
    }
    if (texts_.empty()) steer_each_way();
    if (texts_.empty()) return {.ran_out = !arrival && common_.ran_out()};

    Outrunning found;
    for (const CallChain& chain : settings()) {
      const StackId rest = model_.stacks.push_node(alternative_, other_.mark(other_.after(chain, Stacks::kEnd)));
      const std::optional<Arrival> context = other_.spell(other_.before(chain, other_.mark(rest)));
      found.ran_out = found.ran_out || (!context && other_.ran_out());
      for (Word text : context ? texts_ : std::vector<Word>()) {
        text.insert(text.begin(), context->word.begin(), context->word.begin() + context->marks[0]);
        text.insert(text.end(), context->word.begin() + context->marks[1], context->word.end());
        found.inputs.emplace_back(model_.program[chain.back()].rule, std::move(text));
      }
    }
    return found;
  }

 private:
  /// The nearest way to the alternative, and a few through other callers: a predicate on one may refuse the text.
  [[nodiscard]] std::vector<CallChain> settings() const {
    const Surroundings& surroundings = model_.surroundings;
    const CallChain nearest = surroundings.completed({alternative_}, model_.program[alternative_].rule);
    std::vector<CallChain> chains{nearest};
    for (std::size_t kept = 1; kept < nearest.size() && chains.size() < kMostSettings; ++kept) {
      const Node& call = model_.program[nearest[kept]];
      const std::vector<NodeId>& callers = surroundings.callers(call.callee);
      const auto caller =
          std::ranges::find_if(callers, [&](NodeId id) { return model_.program[id].rule != call.rule; });
      if (caller == callers.end()) continue;
      CallChain other(nearest.begin(), nearest.begin() + kept);
      other.push_back(*caller);
      chains.push_back(surroundings.completed(std::move(other), model_.program[*caller].rule));
    }
    return chains;
  }

  /// Keeps `text` if the alternative reads all of it, and the rival only a part.
  bool keep(const Word& text) {
    Trial trial(model_, text);
    const Match rival = trial.interpreter.match(rival_, 0);
    if (!rival.matches() || rival.end == text.size() || !trial.interpreter.match_whole(alternative_).matches())
      return false;
    texts_.push_back(text);
    return true;
  }

  /// Where both read all of it, the alternative may go on with one of the repetitions that it ends in.
  void consider(const Word& text) {
    if (keep(text)) return;
    Trial trial(model_, text);
    if (!trial.interpreter.match(rival_, 0).matches() || !trial.interpreter.match_whole(alternative_).matches()) return;
    std::size_t tried = 0;
    for (const Visit& visit : trial.interpreter.parse(alternative_, 0)) {
      const Node& node = model_.program[visit.node];
      if (node.kind != NodeKind::Repeat || visit.end < text.size() || !model_.facts.nests(visit.node)) continue;
      if (tried++ == kMostExtensions) return;
      const std::optional<Arrival> round = other_.spell(model_.stacks.push_node(node.children.front(), Stacks::kEnd));
      if (!round) continue;
      Word longer = text;
      longer.insert(longer.end(), round->word.begin(), round->word.end());
      keep(longer);
    }
  }

  /// The sequences that nest, among which the alternative chooses through any number of rules.
  void steer_each_way() {
    const Program& program = model_.program;
    std::set<RuleId> seen;
    std::size_t tried = 0;
    for (std::vector<NodeId> pending{alternative_}; !pending.empty() && texts_.empty() && model_.budget.spend();) {
      const NodeId id = program.unwrapped(pending.back());
      pending.pop_back();
      const Node& node = program[id];
      if (!model_.facts.nests(id) || !meet(model_.facts[id].first, model_.facts[rival_].first)) continue;
      if (node.kind == NodeKind::Call && seen.insert(node.callee).second) pending.push_back(program.root(node.callee));
      if (node.kind == NodeKind::Choice) pending.insert(pending.end(), node.children.rbegin(), node.children.rend());
      if (node.kind != NodeKind::Sequence) continue;
      if (tried++ == kMostWays) return;
      if (const std::optional<Arrival> plain = other_.spell(model_.stacks.push_node(id, Stacks::kEnd)))
        steer(id, plain->word);
    }
  }

  /// Where the rival gives up on `text`, a part of `way` is spelled again to begin with what the rival expects. That
  /// turns `case x when …` into `case (x) when …`, of which a call takes the front.
  void steer(NodeId way, const Word& text) {
    Trial own(model_, text);
    Trial rival(model_, text, Trial::Pace::Faithful);
    if (!own.interpreter.match_whole(way).matches() || !rival.interpreter.match(rival_, 0).fails()) return;
    const std::uint32_t place = rival.interpreter.farthest();
    const Parse parse = place == 0 ? Parse() : own.interpreter.parse(way, 0);
    const auto part = std::ranges::find_if(parse, [&](const Visit& visit) {
      return visit.begin == place && visit.end > place && model_.facts.nests(visit.node);
    });
    if (part == parse.end()) return;
    std::set<ClassId> tried;
    for (const NodeId expected : rival.interpreter.expected()) {
      if (model_.program[expected].kind != NodeKind::Chars ||
          !meet(model_.facts[expected].first, model_.facts[part->node].first) ||
          !tried.insert(model_.alphabet.classes(expected).front()).second) {
        continue;
      }
      if (tried.size() > kMostSteerings) return;
      const StackId stack = model_.stacks.push_node(part->node, Stacks::kEnd);
      std::optional<Arrival> other = other_.spell(other_.mark(stack, model_.conditions.matches_node(expected)));
      if (!other) continue;
      other->word.insert(other->word.begin(), text.begin(), text.begin() + place);
      other->word.insert(other->word.end(), text.begin() + part->end, text.end());
      if (keep(other->word)) return;
    }
  }

  Model& model_;
  NodeId alternative_;
  NodeId rival_;
  Sampler common_;
  Sampler other_;
  std::vector<Word> texts_;
};

}  // namespace

Outrunning find_outrunning(Model& model, NodeId alternative, NodeId rival, std::uint64_t steps) {
  return Race(model, alternative, rival, steps).run();
}

}  // namespace ambilint::peg
