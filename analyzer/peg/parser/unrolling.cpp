// Growing a seed, written as a repetition.
//
// The seed is the first alternative that matches without the recursive call. Each further run takes the first of the
// recursive alternatives before that one to match, or else comes to the seed again, is no longer, and ends the growth.
#include <algorithm>

#include "analyzer/peg/parser/program.h"

namespace ambilint::peg {
namespace {

using Ways = std::span<const Growth::Way>;

SourceRange span_of(const Program& written, Ways ways) {
  const SourceRange first = written[ways.front().alternatives.front()].range;
  const SourceRange last = written[ways.back().alternatives.front()].range;
  return first.file == last.file && first.begin <= last.end ? SourceRange{first.file, first.begin, last.end} : first;
}

}  // namespace

Program::Program(const Program& written, std::span<const Growth> growths)
    : grammar_(written.grammar_), traits_(written.traits_), starts_(written.starts_) {
  std::vector<const Growth*> growth_of(written.rule_count());
  for (const Growth& growth : growths) {
    growth_of[growth.rule] = &growth;
    for (const RuleId member : growth.members) growth_of[member] = &growth;
  }
  for (RuleId rule = 0; rule < written.rule_count(); ++rule) {
    if (growth_of[rule] == nullptr) {
      add_copy(written, written.root(rule), kNone);
    } else if (growth_of[rule]->rule == rule) {
      add_growth(written, *growth_of[rule]);
    } else {
      add(NodeKind::Choice, written[written.root(rule)].range, kNone);
    }
  }
  find_space_loop();
}

void Program::add_copy(const Program& written, NodeId id, NodeId parent, NodeId left_out) {
  if (id == left_out) return;
  const Node& original = written[id];
  const NodeId copy = add(original.kind, original.range, parent);
  Node& node = nodes_[copy];
  node.literal = original.literal;
  node.callee = original.callee;
  node.min = original.min;
  node.max = original.max;
  node.chars = original.chars;
  for (const NodeId child : original.children) add_copy(written, child, copy, left_out);
}

void Program::add_ways(const Program& written, Ways ways, NodeId parent) {
  const NodeId choice = add(NodeKind::Choice, span_of(written, ways), parent);
  for (const Growth::Way& way : ways) {
    const NodeId id = size();
    add_copy(written, way.alternatives.back(), choice, way.call);
    nodes_[id].role = Role::Way;
    std::vector<ProductionId>& productions = ways_[id];
    productions.reserve(way.alternatives.size());
    for (const NodeId alternative : way.alternatives)
      productions.push_back(grammar_.rules[written[alternative].rule].productions[written[alternative].index]);
  }
}

void Program::add_rounds(const Program& written, Ways ways, NodeId parent) {
  if (ways.empty()) return;
  const NodeId id = add(NodeKind::Repeat, span_of(written, ways), parent);
  nodes_[id].max = kUnbounded;
  nodes_[id].role = Role::Growth;
  add_ways(written, ways, id);
}

/// Seeds that stand together make one alternative. The recursive alternatives after them are for the unordered reading
/// alone, so they stand behind an empty one.
void Program::add_growth(const Program& written, const Growth& growth) {
  const NodeId root = add(NodeKind::Choice, written[written.root(growth.rule)].range, kNone);
  nodes_[root].role = Role::Growth;
  const auto is_seed = [](const Growth::Way& way) { return way.call == kNone; };
  std::vector<Growth::Way> rounds = growth.ways;
  std::erase_if(rounds, is_seed);
  const auto end = growth.ways.end();
  for (auto first = std::ranges::find_if(growth.ways, is_seed); first != end;) {
    const auto last = std::find_if_not(first, end, is_seed);
    const Ways seeds(first, last);
    const std::size_t early = std::count_if(growth.ways.begin(), first, std::not_fn(is_seed));
    first = std::find_if(last, end, is_seed);

    const NodeId body = add(NodeKind::Sequence, span_of(written, seeds), root);
    add_ways(written, seeds, body);
    add_rounds(written, Ways(rounds).first(early), body);
    const Ways late = Ways(rounds).subspan(early);
    if (late.empty()) continue;
    const NodeId halt = add(NodeKind::Choice, span_of(written, late), body);
    if (first != end) nodes_[halt].role = Role::Halt;
    add(NodeKind::Sequence, span_of(written, seeds), halt);
    const NodeId further = add(NodeKind::Sequence, span_of(written, late), halt);
    add_ways(written, late, further);
    add_rounds(written, rounds, further);
  }
}

}  // namespace ambilint::peg
