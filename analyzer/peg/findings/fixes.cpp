#include "analyzer/peg/findings/fixes.h"

#include <fmt/core.h>

#include "analyzer/peg/budgets.h"
#include "analyzer/peg/proofs/excuses.h"

namespace ambilint::peg {
namespace {

std::uint32_t visit_of_character(const Program& program, const Parse& parse, std::uint32_t position) {
  const auto found = std::ranges::find_if(parse, [&](const Visit& visit) {
    return program[visit.node].kind == NodeKind::Chars && visit.begin == position;
  });
  return found == parse.end() ? kNone : found - parse.begin();
}

}  // namespace

reports::Edit Fixes::insertion(FileId file, std::uint32_t offset, std::string text) const {
  return {sources_.locate({file, offset, offset}), std::move(text)};
}

std::vector<SourceRange> Fixes::movable(NodeId first, NodeId last) const {
  const Node& choice = program_[program_[first].parent];
  if (program_.traits().dictionaries.contains(choice.range)) return {};
  std::vector<SourceRange> ranges;
  for (std::uint32_t index = program_[first].index; index <= program_[last].index; ++index) {
    const NodeId alternative = choice.children[index];
    if (program_[alternative].role == Role::Way && program_.productions_of(alternative).size() > 1) return {};
    const SourceRange range = program_[alternative].range;
    if (range.begin == range.end) return {};
    if (!ranges.empty() && (range.file != ranges.back().file || range.begin <= ranges.back().end)) return {};
    ranges.push_back(range);
  }
  return ranges;
}

void Fixes::reorder_all(std::span<const DeadAlternative> group, std::string description,
                        std::vector<reports::Fix>& fixes) const {
  const NodeId first = std::ranges::min(group, {}, &DeadAlternative::winner).winner;
  const std::vector<SourceRange> ranges = movable(first, excerpts_.loser(group.back().site));
  if (ranges.empty()) return;
  const std::vector<NodeId>& children = program_[group.front().site.node].children;
  const auto begin = children.begin() + program_[first].index;
  std::vector<NodeId> order(begin, begin + std::ssize(ranges));
  for (const DeadAlternative& dead : group) {
    const NodeId loser = excerpts_.loser(dead.site);
    auto place = std::ranges::find(order, dead.winner);
    // It also goes before the shorter ones that have been moved there.
    const auto is_shorter = [&](NodeId other) {
      return std::ranges::any_of(group, [&](const DeadAlternative& each) {
        return excerpts_.loser(each.site) == other && facts_[other].length < facts_[loser].length;
      });
    };
    while (place != order.begin() && is_shorter(*std::prev(place))) --place;
    const auto own = std::ranges::find(order, loser);
    std::rotate(place, own, own + 1);
  }
  reports::Fix& fix = fixes.emplace_back(reports::Fix{std::move(description)});
  for (std::size_t place = 0; place < ranges.size(); ++place) {
    const SourceRange moved = program_[order[place]].range;
    if (moved != ranges[place])
      fix.edits.push_back({sources_.locate(ranges[place]), std::string(sources_.text(moved))});
  }
}

void Fixes::reorder(Site site, NodeId winner, std::vector<reports::Fix>& fixes) const {
  const std::vector<SourceRange> ranges = movable(winner, excerpts_.loser(site));
  if (ranges.empty()) return;
  const std::string loser = excerpts_.quote(excerpts_.loser(site));
  const SourceRange last = ranges.back();
  if (sources_.text(last) == sources_.text(ranges.front())) {
    const SourceRange with_bar{last.file, ranges[ranges.size() - 2].end, last.end};
    const std::string_view between = sources_.text({last.file, with_bar.begin, last.begin});
    const bool has_comment = between.find_first_not_of(" \t\n") != between.find_last_not_of(" \t\n");
    if (!has_comment) fixes.push_back({fmt::format("remove the second {}", loser), {{sources_.locate(with_bar), ""}}});
    return;
  }
  reports::Fix& fix =
      fixes.emplace_back(reports::Fix{fmt::format("move {} before {}", loser, excerpts_.quote(winner))});
  for (std::size_t place = 0; place < ranges.size(); ++place) {
    fix.edits.push_back(
        {sources_.locate(ranges[place]), std::string(sources_.text(place == 0 ? last : ranges[place - 1]))});
  }
}

bool Fixes::would_change_winner(const Evidence& evidence) const {
  const Departure& departure = evidence.departure;
  const std::u32string taken = evidence.input.substr(departure.position, departure.winner_end - departure.position);
  automata::Budget budget(kStepsToCompare);
  return !Interpreter(program_, taken, budget).match_whole(excerpts_.loser(departure.site)).fails();
}

std::string Fixes::character_at(const Parse& parse, std::u32string_view input, std::uint32_t position) const {
  std::uint32_t at = visit_of_character(program_, parse, position);
  if (at == kNone) return {};
  const Node& character = program_[parse[at].node];
  NodeId widest = program_[character.parent].literal ? kNone : parse[at].node;
  for (at = parse[at].parent; at != kNone && is_one_character(program_, parse[at].node); at = parse[at].parent) {
    const Node& node = program_[parse[at].node];
    if (node.kind == NodeKind::Call || node.literal || (node.kind == NodeKind::Choice && node.parent != kNone)) {
      widest = parse[at].node;
    }
  }
  if (widest != kNone) return std::string(sources_.text(program_[widest].range));
  const char32_t written = input[position];
  const bool plain = written > ' ' && written <= '~' && written != '"' && written != '\\';
  return plain ? fmt::format("\"{}\"", static_cast<char>(written)) : "";
}

/// The string or the run of characters with which the winner ends.
NodeId Fixes::last_word(const Evidence& evidence) const {
  const Parse& parse = evidence.winner;
  NodeId word = kNone;
  for (std::uint32_t at = visit_of_character(program_, parse, evidence.departure.winner_end - 1); at != kNone;
       at = parse[at].parent) {
    const Node& node = program_[parse[at].node];
    if (node.literal || node.kind == NodeKind::Repeat) word = parse[at].node;
    if (word != kNone && !is_one_character(program_, parse[at].node)) break;
  }
  return word;
}

void Fixes::add_boundary(const Evidence& evidence, std::vector<reports::Fix>& fixes) const {
  const Departure& departure = evidence.departure;
  const std::uint32_t end = departure.winner_end;
  if (!program_.grammar().peg) return;
  if (const std::optional<Visit> keyword = split_keyword(program_, evidence)) {
    const std::vector<NodeId> keywords = fellow_keywords(keyword->node);
    if (keyword->end < end || keywords.size() > 1)
      append_to_each(keywords, character_at(evidence.reading, evidence.input, keyword->end), fixes);
  }
  if (end == departure.position || end == evidence.input.size()) return;
  const bool choice = program_[departure.site.node].kind == NodeKind::Choice;
  const bool splits_word = is_word_character(evidence.input[end - 1]) && is_word_character(evidence.input[end]);
  if (!splits_word || (choice && evidence.reading[departure.visit].end <= end)) return;
  const std::string character = character_at(evidence.reading, evidence.input, end);
  if (character.empty()) return;

  // The alternative's own edit changes least, but it would test what comes after any blanks that the alternative takes.
  const NodeId word = last_word(evidence);
  const bool takes_blanks = meet(facts_.appetite(departure.winner), facts_.alphabet().blanks());
  const bool local =
      choice && !takes_blanks && !program_.traits().spaced_rules.contains(program_[departure.winner].rule);
  if (local) append(departure.winner, "!" + character, fixes);
  if (word != kNone && (!local || excerpts_.range(word).end != excerpts_.range(departure.winner).end)) {
    append(word, "!" + character, fixes);
  }
}

std::vector<NodeId> Fixes::fellow_keywords(NodeId keyword) const {
  NodeId list = program_[keyword].parent;
  while (program_[list].parent != kNone && program_[list].children.size() == 1) list = program_[list].parent;
  std::vector<NodeId> keywords{keyword};
  if (program_[list].kind != NodeKind::Choice) return keywords;
  for (const NodeId alternative : program_[list].children) {
    const NodeId other = program_.unwrapped(alternative);
    if (other != keyword && is_keyword(program_, other)) keywords.push_back(other);
  }
  return keywords;
}

void Fixes::add_boundaries(const KeywordFault& fault, std::vector<reports::Fix>& fixes) const {
  if (program_.grammar().peg) append_to_each(fault.keywords, character_at(fault.wanted, fault.input, fault.end), fixes);
}

void Fixes::append_to_each(std::span<const NodeId> keywords, const std::string& character,
                           std::vector<reports::Fix>& fixes) const {
  if (character.empty()) return;
  std::vector<reports::Fix> each;
  for (const NodeId keyword : keywords) append(keyword, "!" + character, each);
  if (each.size() < keywords.size()) return;
  reports::Fix& fix = fixes.emplace_back(each.front());
  if (each.size() > 1) {
    fix.description =
        fmt::format("write `!{}` after {} and each keyword like it", character, excerpts_.quote(keywords.front()));
  }
  for (const reports::Fix& other : std::span(each).subspan(1)) {
    for (const reports::Edit& edit : other.edits) {
      // The keywords of one rule all make it atomic.
      if (std::ranges::count(fix.edits, edit.location, &reports::Edit::location) == 0) fix.edits.push_back(edit);
    }
  }
}

/// Then no white space is skipped within it, so making it atomic changes nothing else.
bool Fixes::has_only_strings(RuleId rule) const {
  return std::ranges::all_of(program_[program_.root(rule)].children,
                             [&](NodeId alternative) { return program_[program_.unwrapped(alternative)].literal; });
}

void Fixes::append(NodeId word, const std::string& predicate, std::vector<reports::Fix>& fixes) const {
  const PegTraits& traits = program_.traits();
  const RuleId rule = program_[word].rule;
  const SourceRange range = excerpts_.range(word);
  NodeId outer = word;
  while (program_[program_[outer].parent].kind == NodeKind::Sequence &&
         program_[program_[outer].parent].children.size() == 1) {
    outer = program_[outer].parent;
  }
  const NodeKind above = program_[program_[outer].parent].kind;
  const bool bare_operand =
      (above == NodeKind::Repeat || above == NodeKind::Not) && program_[outer].range.end == range.end;

  reports::Fix fix{
      fmt::format("write `{}` after {} in `{}`", predicate, excerpts_.quote(word), excerpts_.rule_name(word))};

  std::string prefix;
  std::string suffix = traits.sequence_operator + predicate;
  if (traits.spaced_rules.contains(rule)) {
    const auto mark = traits.atomic_marks.find(rule);
    if (traits.token_brackets) {
      prefix = "< ";
      fix.description += ", with both in `< >`";
      suffix += " >";
    } else if (mark != traits.atomic_marks.end() &&
               (program_.unwrapped(program_.root(rule)) == word || has_only_strings(rule))) {
      fix.edits.push_back({sources_.locate(mark->second), "@"});
      fix.description += ", and make that rule atomic";
    } else {
      return;
    }
  }
  // A second item would turn the value of a lone one into a list.
  const Node& item = program_[program_.unwrapped(word)];
  const SourceRange whole = program_[outer].range;
  const bool is_lone = item.kind != NodeKind::Sequence || item.literal;
  if (traits.plucks && is_lone && !item.in_predicate && !sources_.text(whole).ends_with('}') &&
      !sources_.text(whole).starts_with('@')) {
    if (above == NodeKind::Choice) fix.edits.push_back(insertion(whole.file, whole.begin, "@"));
    if (above == NodeKind::Repeat && !bare_operand) fix.edits.push_back(insertion(whole.file, whole.begin + 1, "@"));
    if (bare_operand) prefix = "@";
  }
  if (bare_operand) {
    prefix.insert(0, "(");
    suffix += ")";
  }
  if (!prefix.empty()) fix.edits.push_back(insertion(range.file, range.begin, std::move(prefix)));
  fix.edits.push_back(insertion(range.file, range.end, std::move(suffix)));
  fixes.push_back(std::move(fix));
}

void Fixes::add_stop(NodeId repetition, NodeId follower, std::vector<reports::Fix>& fixes) const {
  const Node& body = program_[program_[repetition].children.front()];
  const Node& stop = program_[program_.unwrapped(follower)];
  if (!program_.grammar().peg || body.kind != NodeKind::Chars || *body.chars != automata::CharSet::any() ||
      !stop.literal)
    return;
  const std::string guarded = fmt::format("(!{}{}{})", sources_.text(stop.range), program_.traits().sequence_operator,
                                          sources_.text(body.range));
  fixes.push_back({fmt::format("repeat `{}` instead", guarded), {{sources_.locate(body.range), guarded}}});
}

}  // namespace ambilint::peg
