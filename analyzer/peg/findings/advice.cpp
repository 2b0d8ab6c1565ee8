#include "analyzer/peg/findings/advice.h"

#include <fmt/core.h>

#include "analyzer/peg/proofs/blanks.h"
#include "analyzer/peg/proofs/excuses.h"

namespace ambilint::peg {
namespace {

/// An edit that is longer is described, and not written out.
constexpr std::size_t kLongestEdit = 90;

}  // namespace

std::string Advice::operand(NodeId id) const {
  const NodeId inner = program_.unwrapped(id);
  const Node& node = program_[inner];
  const std::string text = excerpts_.text(inner);
  const bool is_atom = node.literal || node.kind == NodeKind::Chars || node.kind == NodeKind::Call;
  std::size_t depth = 0;
  const auto closes = [&](char byte) { return (depth += byte == '(' ? 1 : byte == ')' ? -1 : 0) == 0; };
  const bool is_enclosed = text.starts_with('(') && std::ranges::find_if(text, closes) == text.end() - 1;
  return is_atom || is_enclosed ? text : "(" + text + ")";
}

NodeId Advice::token_from(const Evidence& evidence, std::uint32_t position) const {
  const std::size_t begin = evidence.input.find_first_not_of(U" \t", position);
  const Parse& parse = evidence.reading;
  const auto leaf = std::ranges::find_if(parse, [&](const Visit& visit) {
    return visit.begin == begin && (program_[visit.node].literal || program_[visit.node].kind == NodeKind::Chars);
  });
  if (leaf == parse.end() || program_[program_[leaf->node].parent].literal) return kNone;
  // Of the parts that read just this token, the widest that is no more than a token.
  NodeId token = leaf->node;
  for (std::uint32_t at = leaf->parent; at != kNone && at > evidence.departure.visit && parse[at].begin == begin;
       at = parse[at].parent) {
    const NodeId id = parse[at].node;
    if (facts_.nests(id) || evidence.input.find_first_not_of(U" \t", leaf->end) < parse[at].end) break;
    if (program_[id].kind == NodeKind::Call && !facts_[id].nullable) token = id;
  }
  return token;
}

std::string Advice::against_sequel(const Evidence& evidence) const {
  const std::uint32_t end = evidence.departure.winner_end;
  if (takes_anything(program_, evidence.reading, end) && !is_within_word(evidence.input, end)) return {};
  const NodeId token = is_within_word(evidence.input, end) ? kNone : token_from(evidence, end);
  const std::string next = token == kNone ? fixes_.character_at(evidence.reading, evidence.input, end) : operand(token);
  return next.empty() || !has_predicates() ? "" : "!" + next;
}

bool Advice::always_follows(NodeId token, NodeId part) const {
  return (Surroundings(facts_).follow(part) & ~facts_[token].first & ~facts_.alphabet().blanks()).none();
}

std::string Advice::end_word(NodeId word, const std::string& next) const {
  const PegTraits& traits = program_.traits();
  const bool spaced = traits.spaced_rules.contains(program_[word].rule);
  return fmt::format("end {} in `{}` where the word ends: write `!{}` after it{}", excerpts_.quote(word),
                     excerpts_.rule_name(word), next,
                     !spaced                 ? ""
                     : traits.token_brackets ? ", with both in `< >`"
                                             : ", in an atomic rule of its own");
}

/// The winner takes a keyword off the front of a name, or reads a keyword as a name.
std::optional<std::string> Advice::for_words(const Evidence& evidence) const {
  if (!has_predicates()) return std::nullopt;
  if (const std::optional<Visit> keyword = split_keyword(program_, evidence)) {
    return end_word(keyword->node, fixes_.character_at(evidence.reading, evidence.input, keyword->end)) +
           (fixes_.fellow_keywords(keyword->node).size() > 1 ? "; likewise the others of its list" : "");
  }
  const std::optional<Visit> keyword = keyword_read_as_name(program_, evidence);
  if (!keyword) return std::nullopt;
  NodeId name = evidence.departure.winner;
  for (const Visit& visit : evidence.winner) {
    const bool is_word = visit.begin == keyword->begin && visit.end >= keyword->end;
    if (is_word && program_[visit.node].kind == NodeKind::Call) {
      name = visit.node;
      if (!facts_.nests(name) && evidence.input.find_first_not_of(U" \t", keyword->end) >= visit.end) break;
    }
  }
  const std::string guard =
      fmt::format("!({}{}!{})", excerpts_.text(keyword->node), program_.traits().sequence_operator,
                  fixes_.character_at(evidence.winner, evidence.input, keyword->end - 1));
  return fmt::format("keep {} in `{}` from reading the keyword as a name: write `{}` before it{}",
                     excerpts_.quote(name), excerpts_.rule_name(name), guard,
                     program_.traits().spaced_rules.contains(program_[name].rule) ? ", as a token of its own" : "");
}

std::string Advice::for_choice(const Evidence& evidence) const {
  const Departure& departure = evidence.departure;
  const std::string winner = excerpts_.quote(departure.winner);
  const std::string loser = excerpts_.quote(excerpts_.loser(departure.site));
  const std::string move = fmt::format("move {} before {}", loser, winner);
  const std::uint32_t end = evidence.reading[departure.visit].end;
  const std::string predicate = against_sequel(evidence);
  if (end < departure.winner_end) {
    const NodeId next = token_from(evidence, end);
    if (next != kNone && has_predicates() && always_follows(next, departure.site.node))
      return fmt::format("let {} match only where the rest can follow it: write `&{}` after it", winner, operand(next));
    if (predicate.empty()) return fmt::format("{}, or make {} leave what must follow it", move, winner);
    return fmt::format("keep {} from taking the start of what follows: write `{}` after it", winner, predicate);
  }
  if (!fixes_.would_change_winner(evidence)) return move + ", since it reads further";
  if (predicate.empty()) return fmt::format("{} reads this text too: {}, or remove {}", loser, move, winner);
  return fmt::format("make {} give way where {} goes on: write `{}` after it", winner, loser, predicate);
}

std::string Advice::for_repetition(const Evidence& evidence) const {
  const Departure& departure = evidence.departure;
  const Node& node = program_[departure.site.node];
  const std::string own = excerpts_.quote(departure.site.node);
  const NodeId token = token_from(evidence, departure.position);
  if (token == kNone || !has_predicates() || node.role != Role::Written || excerpts_.text(departure.site.node).empty())
    return fmt::format("restate {} and what follows it as one choice, with the longer way first", own);
  const std::string next = operand(token);
  if (is_within_word(evidence.input, departure.position) &&
      evidence.reading[departure.visit].begin < departure.position && program_[node.parent].children.size() == 1) {
    return fmt::format("require a separator between {} and `{}`, which it runs into", own, next);
  }

  const std::string item = operand(node.children.front());
  const std::string& then = program_.traits().sequence_operator;
  // A reader may have made an option of a repetition, to put the white space between its rounds.
  const char suffix = excerpts_.text(departure.site.node).back();
  const bool is_plain = std::string_view("?*+").find(suffix) != std::string_view::npos;
  const bool once = is_plain ? suffix == '?' : node.max == 1;
  // A guard against `next` would bar an item that begins with it, unless the item takes anything.
  const bool stops = item != next && !once && takes_anything(program_, evidence.winner, departure.position);
  const auto advise = [&](const std::string& aim, const std::string& predicate, bool before) {
    const std::string edit =
        fmt::format("({}{}{}){}", before ? predicate : item, then, before ? item : predicate, suffix);
    if (is_plain && edit.size() <= kLongestEdit) return fmt::format("{}: write `{}`", aim, edit);
    return fmt::format("{}: {} {} with `{}`", aim, before ? "begin" : "end", once ? "the option" : "each round",
                       predicate);
  };
  if (stops) return advise(fmt::format("stop it at `{}`", next), "!" + next, true);
  if (const std::string predicate = against_sequel(evidence);
      !predicate.empty() && !always_follows(token, departure.site.node)) {
    return advise(fmt::format("make it leave this text to `{}`", next), predicate, false);
  }
  const std::string ahead =
      item == next || once ? next : fmt::format("({} {} {})", item, then == " " ? '/' : '|', next);
  return advise(fmt::format("let it match only if `{}` can still follow", next), "&" + ahead, false);
}

std::string Advice::for_loss(const Evidence& evidence) const {
  if (std::optional<std::string> advice = for_words(evidence)) return *advice;
  return program_[evidence.departure.site.node].kind == NodeKind::Choice ? for_choice(evidence)
                                                                         : for_repetition(evidence);
}

std::string Advice::for_dead(NodeId loser, NodeId winner, const std::optional<Evidence>& evidence) const {
  const std::string own = excerpts_.quote(loser);
  if (winner == kNone) return fmt::format("move {} to the front of the choice, or remove it", own);
  const std::string other = excerpts_.quote(winner);
  if (excerpts_.text(loser) == excerpts_.text(winner))
    return fmt::format("remove the second {}, or write what was meant in its place", own);
  if (facts_[winner].infallible)
    return fmt::format("{} can match the empty text, so it never fails: put it last, or make it read something", other);
  const bool reads_as_much = evidence
                                 ? evidence->reading[evidence->departure.visit].end <= evidence->departure.winner_end
                                 : facts_[loser].length <= facts_[winner].length;
  if (reads_as_much)
    return fmt::format("{} reads this text too: narrow it, or move {} before it, or remove {}", other, own, own);
  return fmt::format("move {} before {}", own, other);
}

/// `A B / A C` as `A (B / C)`, if both are written so.
std::optional<std::string> Advice::factored(NodeId earlier, NodeId later) const {
  const auto items_of = [&](NodeId id) {
    const NodeId inner = program_.unwrapped(id);
    const Node& node = program_[inner];
    std::vector<std::string> items;
    for (const NodeId item : node.kind == NodeKind::Sequence && !node.literal ? node.children : std::vector{inner}) {
      if (excerpts_.is_implicit(item)) continue;
      items.push_back(program_[program_.unwrapped(item)].kind == NodeKind::Choice ? operand(item)
                                                                                  : excerpts_.text(item));
    }
    return items;
  };
  const std::vector<std::string> first = items_of(earlier);
  const std::vector<std::string> second = items_of(later);
  const auto [first_rest, second_rest] = std::ranges::mismatch(first, second);
  if (first_rest == first.begin() || first_rest == first.end() || program_[earlier].role != Role::Written)
    return std::nullopt;
  const std::string& then = program_.traits().sequence_operator;
  const auto joined = [&](auto begin, auto end) {
    std::string text;
    for (; begin != end; ++begin) text += (text.empty() ? "" : then) + *begin;
    return text;
  };
  const std::string rest = joined(first_rest, first.end());
  const std::string edit =
      joined(first.begin(), first_rest) + then +
      (second_rest == second.end()
           ? fmt::format(fmt::runtime(has_predicates() ? "({})?" : "[{}]"), rest)
           : fmt::format("({} {} {})", rest, then == " " ? '/' : '|', joined(second_rest, second.end())));
  return edit.size() <= kLongestEdit ? std::optional(edit) : std::nullopt;
}

std::string Advice::for_backtracking(const Backtracking& found) const {
  const std::string& name = program_.name(program_[found.again].callee);
  const std::string earlier = excerpts_.quote(found.earlier);
  const std::string later = excerpts_.quote(found.later);
  if (program_[found.fork].kind == NodeKind::Choice) {
    if (const std::optional<std::string> edit = factored(found.earlier, found.later))
      return fmt::format("read `{}` once: write `{}` for the two alternatives", name, *edit);
    return fmt::format("left-factor {} and {}: read `{}` once, and then choose by what follows it", earlier, later,
                       name);
  }
  if (found.earlier == found.later) {
    return fmt::format("keep the next round from reading what {} gave up: let it match unclosed text too, or not nest",
                       earlier);
  }
  if (program_[program_.unwrapped(found.earlier)].kind != NodeKind::Repeat)
    return fmt::format("{} tries `{}` just before {} reads it: leave that to one of the two", earlier, name, later);
  return fmt::format("restate {} and {} so that `{}` is read once, as `A (x A)*` does for `(A x)* A`", earlier, later,
                     name);
}

}  // namespace ambilint::peg
