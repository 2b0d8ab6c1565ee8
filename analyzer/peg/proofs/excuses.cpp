#include "analyzer/peg/proofs/excuses.h"

#include "analyzer/peg/proofs/blanks.h"

namespace ambilint::peg {
namespace {

using automata::CharSet;

constexpr std::uint32_t kMostBlanksTried = 12;
/// An operand is wrapped in so many rules at least: an expression, a term, and itself.
constexpr std::ptrdiff_t kRulesRoundOperand = 3;
/// Only `.` and negated classes hold a character for private use.
constexpr char32_t kPrivateUse = 0xE000;

/// Asks about the shape of a part, through the rules that it calls. Tokens are small, so it soon gives up.
class Shape {
 public:
  explicit Shape(const Program& program) : program_(program) {}

  bool is_one_character(NodeId id) {
    const Node& node = at(id);
    if (gave_up()) return false;
    if (node.kind == NodeKind::Choice) return all_of(node, &Shape::is_one_character);
    if (node.kind != NodeKind::Sequence) return node.kind == NodeKind::Chars;
    const auto consumes = [&](NodeId item) { return !is_predicate(program_[program_.unwrapped(item)]); };
    return std::ranges::count_if(node.children, consumes) == 1 &&
           is_one_character(*std::ranges::find_if(node.children, consumes));
  }

  /// Blanks, or a choice of blanks and things that begin as comments do.
  bool is_spacing(NodeId id) {
    if (program_[id].kind == NodeKind::Call && program_[id].callee == program_.traits().implicit_space) return true;
    const Node& node = at(id);
    if (gave_up()) return false;
    switch (node.kind) {
      case NodeKind::Chars:
        return (*node.chars - white_space()).empty();
      case NodeKind::Repeat:
        return is_spacing(node.children.front());
      case NodeKind::Sequence:
        return !node.children.empty() && all_of(node, &Shape::is_spacing_or_predicate) &&
               !all_of(node, &Shape::is_predicate_at);
      case NodeKind::Choice: {
        bool has_blank = false;
        for (const NodeId alternative : node.children) {
          const bool blank = is_spacing(alternative);
          if (!blank && !begins_like_comment(alternative)) return false;
          has_blank = has_blank || blank;
        }
        return has_blank;
      }
      default:
        return false;
    }
  }

  /// Part of one token: no blanks are skipped in it, and if `simple`, it calls no rule that is a token in itself.
  bool is_within_token(NodeId id, bool simple, bool called = false) {
    const Node& node = program_[id];
    if (gave_up() || node.kind == NodeKind::Opaque) return false;
    if (is_predicate(node)) return true;
    if (node.kind == NodeKind::Call) {
      return node.callee != program_.traits().implicit_space &&
             is_within_token(program_.root(node.callee), simple, true);
    }
    if (node.kind == NodeKind::Repeat && node.max == kUnbounded && ((simple && called) || is_spacing(id))) return false;
    return std::ranges::all_of(node.children, [&](NodeId child) { return is_within_token(child, simple, called); });
  }

 private:
  static constexpr int kMostParts = 600;

  static const CharSet& white_space() {
    static const CharSet set = *CharSet::unicode_property("White_Space") | CharSet::range(0x1C, 0x1F) |
                               CharSet::range(0x200B, 0x200F) | CharSet::of(0xFEFF) | CharSet::of(0x180E);
    return set;
  }
  static bool is_predicate(const Node& node) { return node.kind == NodeKind::And || node.kind == NodeKind::Not; }

  bool gave_up() { return ++parts_ > kMostParts; }

  const Node& at(NodeId id) {
    id = program_.unwrapped(id);
    while (program_[id].kind == NodeKind::Call && !gave_up())
      id = program_.unwrapped(program_.root(program_[id].callee));
    return program_[id];
  }

  bool all_of(const Node& node, bool (Shape::*test)(NodeId)) {
    return std::ranges::all_of(node.children, [&](NodeId child) { return (this->*test)(child); });
  }
  bool is_predicate_at(NodeId id) { return is_predicate(at(id)); }
  bool is_spacing_or_predicate(NodeId id) { return is_predicate_at(id) || is_spacing(id); }

  bool begins_like_comment(NodeId id) {
    static const CharSet marks = ~*CharSet::posix_class("word");
    const Node& node = at(id);
    if (gave_up()) return false;
    if (node.kind == NodeKind::Chars) return (*node.chars - marks).empty();
    if (node.kind == NodeKind::Choice) return all_of(node, &Shape::begins_like_comment);
    if (node.kind != NodeKind::Sequence && node.kind != NodeKind::Repeat) return is_predicate(node);
    const auto first = std::ranges::find_if(node.children, [&](NodeId item) { return !is_predicate_at(item); });
    return first != node.children.end() && begins_like_comment(*first);
  }

  const Program& program_;
  int parts_ = 0;
};

bool is_in_spacing(const Program& program, const Evidence& evidence) {
  for (std::uint32_t at = evidence.departure.visit; at != kNone; at = evidence.reading[at].parent) {
    const NodeId id = evidence.reading[at].node;
    const bool may_be_spacing = at == evidence.departure.visit || program[id].kind == NodeKind::Repeat;
    if (may_be_spacing && Shape(program).is_spacing(id)) return true;
  }
  return false;
}

/// Whether the rule of the departure has read a run of one class before it, as a number has before its exponent.
bool continues_a_run(const Program& program, const Evidence& evidence, std::uint32_t rule_visit) {
  for (std::uint32_t at = rule_visit; at < evidence.departure.visit; ++at) {
    const Node& node = program[evidence.reading[at].node];
    const bool is_run = node.kind == NodeKind::Repeat && node.max == kUnbounded &&
                        !program[program.unwrapped(node.children.front())].literal;
    if (is_run && evidence.reading[at].end == evidence.departure.position &&
        Shape(program).is_within_token(evidence.reading[at].node, true)) {
      return true;
    }
  }
  return false;
}

/// The visit, in the reading, of the rule that the departure stands in.
std::uint32_t rule_visit_of(const Program& program, const Evidence& evidence) {
  std::uint32_t at = evidence.departure.visit;
  while (program[evidence.reading[at].node].parent != kNone) at = evidence.reading[at].parent;
  return at;
}

bool is_longest_match(const Program& program, const Evidence& evidence) {
  const Departure& departure = evidence.departure;
  const Node& node = program[departure.site.node];
  if (is_in_spacing(program, evidence) || program.traits().dictionaries.contains(node.range)) return true;

  const std::uint32_t rule_visit = rule_visit_of(program, evidence);
  const std::uint32_t end = evidence.reading[departure.visit].end;
  if (node.kind == NodeKind::Choice || evidence.reading[rule_visit].end != end) return false;
  if (node.max > 1) return Shape(program).is_within_token(departure.winner, true);
  return Shape(program).is_within_token(departure.winner, false) && continues_a_run(program, evidence, rule_visit);
}

/// As in `1.name`.
bool is_point_before_word(const Evidence& evidence, std::uint32_t at) {
  const std::u32string& input = evidence.input;
  return input[at] == '.' && at > 0 && input[at - 1] >= '0' && input[at - 1] <= '9' && at + 1 < input.size() &&
         is_word_character(input[at + 1]);
}

bool is_mended_by_a_blank(const Program& program, const Evidence& evidence, automata::Budget& budget) {
  // A blank before all that the winner takes helps only if that is a suffix, as the `i` of `"a"i` is.
  const Visit& rule = evidence.reading[rule_visit_of(program, evidence)];
  const std::uint32_t position = evidence.departure.position;
  const bool is_suffix = rule.begin < position && rule.end == position;
  const std::uint32_t first =
      std::max(evidence.reading[evidence.departure.visit].end, is_suffix ? position : position + 1);
  const bool is_operator = std::none_of(evidence.input.begin() + position,
                                        evidence.input.begin() + evidence.departure.winner_end, is_word_character);
  for (std::uint32_t at = first; at < std::min(evidence.departure.winner_end, first + kMostBlanksTried); ++at) {
    if (!is_operator && !is_word_character(evidence.input[at]) && !is_point_before_word(evidence, at)) continue;
    if (reads_with_blank(program, evidence.reading, evidence.input, at, budget)) return true;
  }
  return std::ranges::any_of(glued_keywords(program, evidence.reading, evidence.input), [&](std::uint32_t at) {
    return at > position && at <= evidence.departure.winner_end &&
           reads_with_blank(program, evidence.reading, evidence.input, at, budget);
  });
}

bool is_run_together(const Program& program, const Evidence& evidence, automata::Budget& budget) {
  const std::optional<Visit> keyword = split_keyword(program, evidence);
  const std::vector<std::uint32_t> glued = glued_keywords(program, evidence.winner, evidence.input);
  const std::uint32_t end = evidence.departure.winner_end;
  if (!keyword) {
    const std::vector<NodeId> wanted = readers_of(program, evidence.reading, evidence.input.size());
    return std::ranges::count_if(glued, [&](std::uint32_t at) { return is_letter_class(program, wanted[at - 1]); }) > 1;
  }
  for (std::uint32_t at = keyword->end + 1; at < end && is_within_word(evidence.input, at); ++at) {
    if (reads_with_blank(program, evidence.winner, evidence.input, at, budget)) return true;
  }
  return false;
}

/// As in C, Rust and Zig, where `{ … } < 1;` is a block and then an error.
bool is_block_first(const Program& program, const Evidence& evidence) {
  const Departure& departure = evidence.departure;
  const std::u32string_view input = evidence.input;
  const auto last_before = [&](std::uint32_t end) { return input.substr(0, end).find_last_not_of(U" \t\n"); };
  const std::size_t brace = last_before(departure.winner_end);
  const std::size_t last = last_before(evidence.reading[departure.visit].end);
  if (last == std::u32string_view::npos || brace >= last || brace < departure.position) return false;
  if (input[brace] != '}' || input[last] != ';') return false;
  std::map<std::uint32_t, std::ptrdiff_t> rules_from;
  return std::ranges::any_of(evidence.reading, [&](const Visit& visit) {
    return program[visit.node].kind == NodeKind::Call && visit.begin <= brace && input[visit.begin] == '{' &&
           last_before(visit.end) == brace && ++rules_from[visit.begin] >= kRulesRoundOperand;
  });
}

bool is_quoted_text(const Program& program, const Evidence& evidence) {
  const Departure& departure = evidence.departure;
  const std::uint32_t end = evidence.reading[departure.visit].end;
  if (program[departure.site.node].kind != NodeKind::Choice || departure.winner_end == departure.position) return false;
  const std::vector<NodeId> other = readers_of(program, evidence.reading, evidence.input.size());
  const std::vector<NodeId> winning = readers_of(program, evidence.winner, evidence.input.size());
  const auto takes_anything = [&](NodeId id) { return id != kNone && program[id].chars->contains(kPrivateUse); };
  const auto is_mark = [&](std::uint32_t at) {
    const bool escaped = at > 0 && evidence.input[at - 1] == '\\';
    return !takes_anything(winning[at]) && (escaped || !is_word_character(evidence.input[at]));
  };
  const std::uint32_t first = departure.position;
  const std::uint32_t last = departure.winner_end - 1;
  if (end > last) {  // the other is a fallback for a quotation that is never closed
    return first < last && is_mark(first) && !takes_anything(other[first]) && is_mark(last) &&
           takes_anything(other[last]);
  }
  return (end > first && is_mark(first) && takes_anything(other[first])) ||
         (is_mark(last) && std::any_of(winning.begin() + end, winning.begin() + last, takes_anything));
}

/// A whole word that `parse` reads as a keyword, and `other` as a name.
std::optional<Visit> keyword_against_name(const Program& program, const Parse& parse, const Parse& other,
                                          std::u32string_view input) {
  const std::vector<NodeId> readers = readers_of(program, other, input.size());
  const auto found = std::ranges::find_if(parse, [&](const Visit& visit) {
    return is_keyword(program, visit.node) && !is_within_word(input, visit.end) && readers[visit.begin] != kNone &&
           readers[visit.end - 1] != kNone && is_letter_class(program, readers[visit.begin]);
  });
  return found == parse.end() ? std::nullopt : std::optional(*found);
}

}  // namespace

std::optional<Visit> split_keyword(const Program& program, const Evidence& evidence) {
  const auto found = std::ranges::find_if(evidence.winner, [&](const Visit& visit) {
    return visit.begin == evidence.departure.position && is_keyword(program, visit.node) &&
           is_within_word(evidence.input, visit.end);
  });
  if (found == evidence.winner.end()) return std::nullopt;
  const NodeId reader = readers_of(program, evidence.reading, evidence.input.size())[found->begin];
  return is_letter_class(program, reader) ? std::optional(*found) : std::nullopt;
}

std::optional<Visit> keyword_read_as_name(const Program& program, const Evidence& evidence) {
  return keyword_against_name(program, evidence.reading, evidence.winner, evidence.input);
}

bool takes_anything(const Program& program, const Parse& parse, std::uint32_t position) {
  return std::ranges::any_of(parse, [&](const Visit& visit) {
    const Node& node = program[visit.node];
    return visit.begin == position && node.kind == NodeKind::Chars && node.chars->contains(kPrivateUse);
  });
}

bool is_letter_class(const Program& program, NodeId id) {
  static const CharSet small = CharSet::range('a', 'z');
  static const CharSet capital = CharSet::range('A', 'Z');
  if (program[id].kind != NodeKind::Chars) return false;
  const CharSet& chars = *program[id].chars;
  if (chars.contains(' ') || (!chars.contains('q') && !chars.contains('Q'))) return false;
  return (small - chars).empty() || (capital - chars).empty();
}

bool is_keyword(const Program& program, NodeId id) {
  const Node& node = program[id];
  if (node.kind != NodeKind::Sequence || node.children.size() < 2) return false;
  return std::ranges::all_of(node.children, [&](NodeId child) {
    if (program[child].kind != NodeKind::Chars || program[child].chars->empty()) return false;
    const auto& ranges = program[child].chars->ranges();
    const char32_t first = ranges.front().first;
    const bool is_single = std::ranges::all_of(ranges, [](const auto& range) { return range.first == range.last; });
    const bool is_letter = first >= 'A' && first != '_';
    return is_single && is_word_character(first) && (is_letter || program[child].index > 0) &&
           (node.literal || ranges.back().first == first + ('a' - 'A'));
  });
}

bool is_one_character(const Program& program, NodeId id) { return Shape(program).is_one_character(id); }

Excuse excuse_for(const Program& program, const Evidence& evidence, automata::Budget& budget) {
  if (is_longest_match(program, evidence)) return Excuse::LongestMatch;
  if (!evidence.lost) return Excuse::None;
  if (is_quoted_text(program, evidence)) return Excuse::QuotedText;
  if (keyword_against_name(program, evidence.winner, evidence.reading, evidence.input)) return Excuse::ReservedWord;
  if (is_block_first(program, evidence)) return Excuse::BlockFirst;
  if (is_run_together(program, evidence, budget)) return Excuse::RunTogether;
  return is_mended_by_a_blank(program, evidence, budget) ? Excuse::TouchingTokens : Excuse::None;
}

}  // namespace ambilint::peg
