#include "analyzer/peg/comparison/terms.h"

#include <ranges>

namespace ambilint::peg {
namespace {

constexpr std::size_t kEndOfInput = Lookahead().size() - 1;
/// A term holds three sets of lookaheads, and so costs more than one step.
constexpr std::uint64_t kStepsPerTerm = 8;
/// The `rest` of a `Grown` that is a whole rule, and of an `Unknown` that consumes nothing.
constexpr std::uint32_t kWholeRule = kNone;
constexpr std::uint32_t kAnchor = 1;

}  // namespace

Terms::Terms(const Versions& versions, automata::Budget& budget) : versions_(versions), budget_(budget) {
  if (!classify_characters()) {
    budget_.spend(budget_.left() + 1);
    return;
  }
  add({TermKind::Empty});
  add({TermKind::Fail});
  for (const Side side : {0U, 1U}) terms_of_[side].assign(versions_[side]->program().size(), kNone);
  for (const Side side : {0U, 1U}) {
    const Program& program = versions_[side]->program();
    for (const RuleId rule : versions_[side]->rules()) {
      for (NodeId id = program.end_of(rule); id-- > program.root(rule) && !budget_.exhausted();) {
        terms_of_[side][id] = translate(side, id);
        nodes_of_[side].emplace(terms_of_[side][id], id);
      }
    }
  }
  written_ = terms_.size();
  settle_outlooks();
}

bool Terms::classify_characters() {
  classes_[automata::CharSet::any()];
  for (const Version* version : versions_) {
    const Program& program = version->program();
    for (NodeId id = 0; id < program.size(); ++id) {
      if (program[id].kind == NodeKind::Chars) classes_[*program[id].chars];
    }
  }
  std::vector<automata::CharSet> sets;
  sets.reserve(classes_.size());
  for (const auto& [set, bits] : classes_) sets.push_back(set);
  const automata::CharPartition parts = automata::partition(sets);
  if (parts.classes.size() > kEndOfInput) return false;
  for (std::size_t at = 0; at < sets.size(); ++at) {
    Lookahead& bits = classes_[sets[at]];
    for (const std::uint32_t id : parts.classes_of[at]) bits.set(id);
  }
  intern(Lookahead(classes_[automata::CharSet::any()]).set(kEndOfInput));
  return true;
}

std::uint32_t Terms::number_of(const std::string& text) {
  return numbers_.try_emplace(text, numbers_.size()).first->second;
}

TermId Terms::translate(Side side, NodeId id) {
  const Program& program = versions_[side]->program();
  const Node& node = program[id];
  const TermId term = meaning_of(side, node);
  if (node.parent == kNone && program.grows(node.rule)) return add({TermKind::Grown, term, kWholeRule});
  if (node.role != Role::Way) return term;
  // A way may add the nodes of further rules of its cycle.
  std::string members;
  for (const ProductionId production : std::span(program.productions_of(id)).subspan(1)) {
    members += ' ' + program.name(program.grammar().productions[production].rule);
  }
  return add({TermKind::Grown, term, number_of(members)});
}

TermId Terms::meaning_of(Side side, const Node& node) {
  std::vector<TermId> children;
  children.reserve(node.children.size());
  for (const NodeId child : node.children) children.push_back(of(side, child));
  switch (node.kind) {
    case NodeKind::Chars:
      return characters(classes_.at(*node.chars));
    case NodeKind::Sequence:
      return sequence(children);
    case NodeKind::Choice:
      return choice(children);
    case NodeKind::Repeat:
      return repeat(children.front(), node.min, node.max);
    case NodeKind::Call:
      return add({TermKind::Call, node.callee, side});
    case NodeKind::And:
      return negated(negated(children.front()));
    case NodeKind::Not:
      return negated(children.front());
    case NodeKind::StartOfInput:
      return add({TermKind::Unknown, 0, kAnchor});
    case NodeKind::Opaque:
      break;
  }
  return add({TermKind::Unknown, number_of(std::string(versions_[side]->sources().text(node.range)))});
}

Term Terms::operator[](TermId id) const {
  const auto& [kind, first, rest, most] = terms_[id];
  return {static_cast<TermKind>(kind), first, rest, most};
}

TermId Terms::add(Term term) {
  using enum TermKind;
  const auto kind = static_cast<std::uint32_t>(term.kind);
  const auto [id, is_new] = terms_.intern({kind, term.first, term.rest, term.most});
  budget_.spend(is_new ? kStepsPerTerm : 1);
  if (!is_new) return id;
  outlooks_.push_back(evaluate(term));

  const bool is_list = term.kind == Then || term.kind == Else;
  has_nodes_.push_back(term.kind == Call || term.kind == Grown || (is_list && has_nodes_[term.rest]) ||
                       ((is_list || term.kind == Repeat) && has_nodes_[term.first]));
  if (is_list) term.rest = shapes_[term.rest];
  if (is_list || term.kind == Repeat || term.kind == Not || term.kind == Grown) term.first = shapes_[term.first];
  if (term.kind == Call) term = {Call, number_of(versions_[term.rest]->program().name(term.first))};
  shapes_.push_back(shape_ids_.intern({kind, term.first, term.rest, term.most}).first);
  return id;
}

Outlook Terms::evaluate(const Term& term) const {
  const Lookahead& all = lookaheads_[kAnywhere];
  const Outlook anything = {Lookahead(all).reset(kEndOfInput), all, {}};
  switch (term.kind) {
    case TermKind::Empty:
      return {{}, all, all, 0};
    case TermKind::Fail:
      return {};
    case TermKind::Chars:
      return {lookaheads_[term.first], {}, lookaheads_[term.first], 1};
    case TermKind::Then: {
      const Outlook& item = outlooks_[term.first];
      const Outlook& rest = outlooks_[term.rest];
      return {item.consumes | (item.stays & rest.consumes), item.stays & rest.stays,
              rest.certain == all ? item.certain : item.certain & ~item.consumes & rest.certain,
              add_lengths(item.length, rest.length)};
    }
    case TermKind::Else: {
      const Outlook& first = outlooks_[term.first];
      const Outlook& rest = outlooks_[term.rest];
      return {first.consumes | (rest.consumes & ~first.certain), first.stays | (rest.stays & ~first.certain),
              first.certain | rest.certain, std::min(first.length, rest.length)};
    }
    case TermKind::Repeat: {
      const Outlook& body = outlooks_[term.first];
      if (term.rest == 0) return {body.consumes, body.stays | (all & ~body.certain), all, 0};
      const bool is_certain = term.rest == 1 || body.certain == all;
      return {body.consumes, body.stays, is_certain ? body.certain : Lookahead(),
              Summary{.length = body.length}.repeated(term.rest).length};
    }
    case TermKind::Not:
      return {{}, all & ~outlooks_[term.first].certain, all & ~outlooks_[term.first].possible(), 0};
    case TermKind::Grown:
      return outlooks_[term.first];
    case TermKind::Call: {
      const TermId body = of(term.rest, versions_[term.rest]->program().root(term.first));
      return body == kNone ? anything : outlooks_[body];
    }
    case TermKind::Unknown:
      break;
  }
  return {term.rest == kAnchor ? Lookahead() : anything.consumes, all, {}, 0};
}

/// A call of a rule that is not translated yet may do anything. Each pass can only narrow that, so each is sound.
void Terms::settle_outlooks() {
  for (bool changed = true; changed && budget_.spend(written_);) {
    changed = false;
    for (TermId id = 0; id < written_; ++id) {
      const Outlook outlook = evaluate((*this)[id]);
      changed = changed || outlook != outlooks_[id];
      outlooks_[id] = outlook;
    }
  }
}

NodeId Terms::node_of(Side side, TermId id) const {
  const auto found = nodes_of_[side].find(id);
  return found == nodes_of_[side].end() ? kNone : found->second;
}

std::vector<TermId> Terms::list(TermKind kind, TermId id) const {
  std::vector<TermId> parts;
  for (; (*this)[id].kind == kind; id = (*this)[id].rest) parts.push_back((*this)[id].first);
  if (id != (kind == TermKind::Then ? kEmpty : kFail)) parts.push_back(id);
  budget_.spend(1 + (parts.size() / 4));
  return parts;
}

TermId Terms::unfolded(TermId id) {
  const Term term = (*this)[id];
  if (term.kind == TermKind::Call) return of(term.rest, versions_[term.rest]->program().root(term.first));
  if (term.kind == TermKind::Grown) return term.first;
  if (term.kind != TermKind::Repeat) return id;
  const TermId rounds = then(term.first, repeat(term.first, std::max(term.rest, 1U) - 1,
                                                term.most == kUnbounded ? kUnbounded : term.most - 1));
  return term.rest == 0 ? otherwise(rounds, kEmpty) : rounds;
}

TermId Terms::then(TermId first, TermId rest) {
  const std::vector<TermId> items = list(TermKind::Then, first);
  for (const TermId item : std::views::reverse(items)) {
    rest = item == kFail || rest == kEmpty ? item : add({TermKind::Then, item, rest});
  }
  return rest;
}

TermId Terms::otherwise(TermId first, TermId rest) {
  const std::vector<TermId> alternatives = list(TermKind::Else, first);
  for (const TermId alternative : std::views::reverse(alternatives)) {
    rest = alternative == kEmpty || rest == kFail ? alternative : add({TermKind::Else, alternative, rest});
  }
  return rest;
}

TermId Terms::sequence(std::span<const TermId> items) {
  TermId whole = kEmpty;
  for (const TermId item : std::views::reverse(items)) whole = then(item, whole);
  return whole;
}

TermId Terms::choice(std::span<const TermId> alternatives) {
  TermId whole = kFail;
  for (const TermId alternative : std::views::reverse(alternatives)) whole = otherwise(alternative, whole);
  return whole;
}

TermId Terms::repeat(TermId body, std::uint32_t min, std::uint32_t max) {
  if (max == 0) return kEmpty;
  if (max == 1) return min == 1 ? body : otherwise(body, kEmpty);
  if (min == 1 && max == kUnbounded) return then(body, add({TermKind::Repeat, body, 0, max}));
  return add({TermKind::Repeat, body, min, max});
}

TermId Terms::end_of_input() { return negated(characters(classes_.at(automata::CharSet::any()))); }

std::uint32_t Terms::intern(const Lookahead& set) {
  const auto [entry, is_new] = lookahead_ids_.try_emplace(set, lookaheads_.size());
  if (is_new) lookaheads_.push_back(set);
  return entry->second;
}

}  // namespace ambilint::peg
