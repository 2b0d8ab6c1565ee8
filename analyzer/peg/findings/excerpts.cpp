#include "analyzer/peg/findings/excerpts.h"

#include <fmt/core.h>

#include <algorithm>

#include "automata/utf8.h"

namespace ambilint::peg {
namespace {

constexpr std::size_t kLongestQuote = 48;
constexpr std::size_t kLongestCause = 200;
constexpr NodeId kNodesCompared = 2'000;

}  // namespace

SourceRange Excerpts::range(NodeId id) const {
  const Node& node = program_[id];
  if (node.kind != NodeKind::Sequence || node.literal || node.children.empty()) return node.range;
  if (node.role == Role::Way) {
    const SourceRange last = range(node.children.back());
    const bool within = last.file == node.range.file && last.end > node.range.begin && last.end <= node.range.end;
    return within ? SourceRange{last.file, node.range.begin, last.end} : node.range;
  }
  const SourceRange first = program_[node.children.front()].range;
  if (node.children.size() == 1) return range(node.children.front());
  SourceRange items = first;
  for (const NodeId child : node.children) {
    const SourceRange item = program_[child].range;
    if (item.file != node.range.file || item.begin < node.range.begin || item.end > node.range.end) return node.range;
    items = {items.file, node.range.begin, std::max(items.end, item.end)};
  }
  // A reader may have dissolved a group at the end.
  const std::string_view rest = sources_.text({items.file, items.end, node.range.end});
  items.end += rest.substr(0, rest.find_first_not_of(") \t\n")).rfind(')') + 1;
  return items;
}

std::string Excerpts::one_line(NodeId id, std::size_t most) const {
  const std::string_view written = sources_.text(range(id));
  std::string text;
  for (std::size_t at = 0, characters = 0; at < written.size(); ++characters) {
    if (characters == most) return text + "…";
    const std::size_t gap_end = std::min(written.find_first_not_of(" \t\n", at), written.size());
    if (gap_end > at) {
      text += ' ';
      at = gap_end;
    } else {
      automata::append_utf8(text, automata::next_utf8(written, at));
    }
  }
  return text;
}

bool Excerpts::is_implicit(NodeId id) const {
  const Node& node = program_[id];
  return id == program_.space_loop() ||
         (node.kind == NodeKind::Call && node.callee == program_.traits().implicit_space);
}

std::string Excerpts::quote(NodeId id) const {
  const Node& node = program_[id];
  if (is_implicit(id)) return "the implicit white space";
  if (node.role == Role::Growth) return "the left recursion";
  const std::string text = one_line(id, kLongestQuote);
  if (text.empty() || text.starts_with('{')) return "the empty alternative";
  if (text == one_line(id, kLongestQuote + 1)) return fmt::format("`{}`", text);
  if (node.kind == NodeKind::Call) return fmt::format("`{}`", program_.name(node.callee));
  if (node.parent != kNone && program_[node.parent].kind == NodeKind::Choice &&
      program_[node.parent].children.size() > 1)
    return fmt::format("alternative {}", node.index + 1);
  const Node& inner = program_[program_.unwrapped(id)];
  const bool repeats = inner.kind == NodeKind::Repeat;
  return fmt::format("the {} on line {}",
                     !repeats         ? "part"
                     : inner.max == 1 ? "option"
                                      : "repetition",
                     locate(id).line);
}

std::string Excerpts::quote_input(std::u32string_view input) const {
  if (input.empty()) return "the empty text";
  return fmt::format("`{}{}`", program_.encode(input.substr(0, kLongestQuote)),
                     input.size() > kLongestQuote ? "…" : "");
}

std::string Excerpts::cause(NodeId id) const {
  const Node& node = program_[id];
  const std::string_view written = sources_.text(range(id));
  std::set<SourceRange> twins;
  for (NodeId other = id - std::min(id - program_.root(node.rule), kNodesCompared); other < id; ++other) {
    const Node& rival = program_[other];
    const bool alike =
        rival.kind == node.kind && rival.parent != kNone && program_[rival.parent].kind == program_[node.parent].kind;
    if (alike && range(other) != range(id) && sources_.text(range(other)) == written) twins.insert(range(other));
  }
  std::string text = one_line(id, kLongestCause);
  std::erase(text, ' ');
  return fmt::format("{}: {}{}", rule_name(id), text, twins.empty() ? "" : fmt::format(" #{}", twins.size() + 1));
}

NodeId Excerpts::loser(Site site) const {
  const Node& node = program_[site.node];
  return node.kind == NodeKind::Choice ? node.children[site.alternative] : site.node;
}

}  // namespace ambilint::peg
