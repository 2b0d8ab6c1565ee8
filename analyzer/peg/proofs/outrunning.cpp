#include "analyzer/peg/proofs/outrunning.h"

namespace ambilint::peg {
namespace {

constexpr int kMostCommonTexts = 4;
constexpr std::size_t kMostExtensions = 6;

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
    if (texts_.empty()) return {.ran_out = !arrival && common_.ran_out()};

    const CallChain chain = model_.surroundings.completed({alternative_}, model_.program[alternative_].rule);
    const StackId rest = model_.stacks.push_node(alternative_, other_.mark(other_.after(chain, Stacks::kEnd)));
    const std::optional<Arrival> context = other_.spell(other_.before(chain, other_.mark(rest)));
    if (!context) return {.ran_out = other_.ran_out()};
    for (Word& text : texts_) {
      text.insert(text.begin(), context->word.begin(), context->word.begin() + context->marks[0]);
      text.insert(text.end(), context->word.begin() + context->marks[1], context->word.end());
    }
    return {.start = model_.program[chain.back()].rule, .inputs = std::move(texts_)};
  }

 private:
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
