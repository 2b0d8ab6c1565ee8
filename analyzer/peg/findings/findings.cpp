#include "analyzer/peg/findings/findings.h"

#include <fmt/core.h>

#include "analyzer/peg/proofs/excuses.h"

namespace ambilint::peg {
namespace {

using reports::Finding;
using reports::Level;

constexpr std::size_t kMostCallsShown = 5;
constexpr std::size_t kMostRulesToPredicate = 2;

std::string_view noun_for(const Node& repetition) { return repetition.max == 1 ? "option" : "repetition"; }

}  // namespace

Finding left_recursion_finding(const Program& program, const Excerpts& excerpts, const LeftRecursion& recursion) {
  const NodeId first = recursion.cycle.front();
  const std::string& name = excerpts.rule_name(first);
  Finding finding{.rule = "left-recursion",
                  .message = fmt::format("`{}` calls itself before it has consumed anything", name),
                  .symbol = name,
                  .location = excerpts.locate(first),
                  .caption = "nothing is consumed before this call",
                  .help = {"write the recursion as a repetition: `A (op A)*` for `Self op A / A`"},
                  .causes = {"left-recursion " + name}};
  for (std::size_t at = 1; at < std::min(recursion.cycle.size(), kMostCallsShown); ++at) {
    const NodeId call = recursion.cycle[at];
    finding.related.push_back(
        {fmt::format("`{}` begins with `{}`", excerpts.rule_name(call), program.name(program[call].callee)),
         excerpts.locate(call)});
  }
  if (program.traits().left_recursion_allowed) {
    finding.rule = "unsupported-construct";
    finding.level = Level::Note;
    finding.message = fmt::format(
        "this form of left recursion in `{}` is not modelled: nothing is proved, and no example relies on it", name);
    finding.help.clear();
  }
  return finding;
}

Finding empty_repetition_finding(const Program& program, const Excerpts& excerpts, NodeId repetition) {
  return {.rule = "empty-repetition",
          .message = fmt::format("{} in `{}` repeats something that can be empty, and would never end",
                                 excerpts.quote(repetition), excerpts.rule_name(repetition)),
          .symbol = excerpts.rule_name(repetition),
          .location = excerpts.locate(repetition),
          .caption = "a round of this can consume nothing",
          .help = {fmt::format("make {} consume at least one character",
                               excerpts.quote(program[repetition].children.front()))},
          .causes = {"empty-repetition " + excerpts.cause(repetition)}};
}

Finding Findings::at(NodeId id, std::string rule, Level level, std::string message) const {
  return {.rule = std::move(rule),
          .level = level,
          .message = std::move(message),
          .symbol = excerpts_.rule_name(id),
          .location = excerpts_.locate(id),
          .causes = {excerpts_.cause(id)}};
}

reports::Witness& Findings::add_input(RuleId start, std::u32string_view input, Finding& finding) const {
  reports::Witness& witness = finding.witness.emplace();
  witness.text = program_.encode(input);
  if (program_.starts().size() > 1 || !program_.is_start(start)) witness.start = program_.name(start);
  return witness;
}

void Findings::add_assumptions(std::span<const Visit> assumptions, Finding& finding) const {
  std::set<SourceRange> shown;
  for (const Visit& visit : assumptions) {
    if (shown.size() < kMostCallsShown && shown.insert(program_[visit.node].range).second)
      finding.related.push_back({"if this predicate holds", excerpts_.locate(visit.node)});
  }
  if (shown.empty()) return;
  finding.kind = "conditional";
  finding.notes.emplace_back("this takes each code predicate on the way to hold; their code is not run");
}

void Findings::add_witness(const Evidence& evidence, Finding& finding) const {
  reports::Witness& witness = add_input(evidence.start, evidence.input, finding);
  witness.lost = evidence.lost;
  if (!evidence.lost) witness.readings.push_back({tree_of(program_, evidence.actual, evidence.input)});
  reports::Tree other = tree_of(program_, evidence.reading, evidence.input);
  if (evidence.lost || other != witness.readings.front().tree) witness.readings.push_back({std::move(other)});

  const Departure& departure = evidence.departure;
  const std::u32string_view input = evidence.input;
  finding.notes.push_back(
      fmt::format("{} takes {}, and the input is {}", excerpts_.quote(departure.winner),
                  excerpts_.quote_input(input.substr(departure.position, departure.winner_end - departure.position)),
                  evidence.lost ? "then rejected" : "accepted that way"));
}

NodeId Findings::follower(const Evidence& evidence) const {
  const Parse& parse = evidence.reading;
  const std::uint32_t position = evidence.departure.position;
  for (std::uint32_t at = evidence.departure.visit + 1; at < parse.size(); ++at) {
    if (parse[at].begin == position && parse[at].end > position) return parse[at].node;
  }
  return kNone;
}

/// A character that an earlier class has too, with no rule or action of its own that would be missed.
bool Findings::is_spare(NodeId loser, NodeId winner) const {
  if (winner == kNone || !is_one_character(program_, winner)) return false;
  const Node& item = program_[program_.unwrapped(loser)];
  const bool plain = item.kind == NodeKind::Chars || (item.literal && item.children.size() == 1);
  return plain && excerpts_.range(loser) == program_[loser].range &&
         excerpts_.range(winner) == program_[winner].range && program_[program_[loser].parent].parent != kNone;
}

/// Whether all that counts is if `id` matches, and not how far: it is the last thing that a predicate asks for.
bool Findings::is_only_tested(NodeId id, std::size_t depth) const {
  for (; program_[id].parent != kNone; id = program_[id].parent) {
    const Node& above = program_[program_[id].parent];
    if (above.kind == NodeKind::And || above.kind == NodeKind::Not) return true;
    if (above.kind != NodeKind::Choice && (above.kind != NodeKind::Sequence || id != above.children.back()))
      return false;
  }
  bool called = false;
  for (NodeId call = 0; call < program_.size(); ++call) {
    if (program_[call].kind != NodeKind::Call || program_[call].callee != program_[id].rule) continue;
    if (depth == 0 || !is_only_tested(call, depth - 1)) return false;
    called = true;
  }
  return called;
}

std::string Findings::why_harmless(const DeadAlternative& dead) const {
  const NodeId loser = excerpts_.loser(dead.site);
  if (dead.winner != kNone && sources_.text(program_[loser].range) == sources_.text(program_[dead.winner].range))
    return "it is a copy of the earlier one";
  if (is_spare(loser, dead.winner)) return "the earlier one reads the same character";
  return is_only_tested(dead.site.node, kMostRulesToPredicate) ? "only a predicate asks if this choice matches" : "";
}

void Findings::add_fellows(std::span<const DeadAlternative> group, Finding& finding) const {
  const NodeId winner = group.front().winner;
  const bool one_winner = std::ranges::count(group, winner, &DeadAlternative::winner) == std::ssize(group);
  finding.message = fmt::format("{} alternatives in `{}` can never succeed: {} always matches first", group.size(),
                                finding.symbol, one_winner ? excerpts_.quote(winner) : "a shorter string");
  std::string moves;
  for (const DeadAlternative& dead : group) {
    const NodeId loser = excerpts_.loser(dead.site);
    if (&dead != group.data()) finding.causes.push_back(excerpts_.cause(loser));
    if (&dead - group.data() >= std::ptrdiff_t{kMostCallsShown}) continue;
    if (&dead != group.data()) finding.related.push_back({"nor does this", excerpts_.locate(loser)});
    moves += (moves.empty() ? "move " : ", ") + excerpts_.quote(loser);
    if (!one_winner) moves += " before " + excerpts_.quote(dead.winner);
  }
  if (group.size() > kMostCallsShown) moves += fmt::format(" and {} more", group.size() - kMostCallsShown);
  if (one_winner) moves += " before " + excerpts_.quote(winner);
  finding.fixes.clear();
  fixes_.reorder_all(group, moves, finding.fixes);
  const bool strings = program_[program_.unwrapped(excerpts_.loser(group.front().site))].literal;
  if (!facts_[winner].infallible) finding.help = {moves + (strings ? ", with the longest first" : "")};
}

Finding Findings::unreachable(std::span<const DeadAlternative> group, const std::optional<Evidence>& evidence) const {
  const DeadAlternative& dead = group.front();
  const NodeId loser = excerpts_.loser(dead.site);
  Finding finding = at(loser, "unreachable-alternative", Level::Error,
                       fmt::format("{} in `{}` can never succeed: {} always matches first", excerpts_.quote(loser),
                                   excerpts_.rule_name(loser),
                                   dead.winner == kNone ? "an earlier alternative" : excerpts_.quote(dead.winner)));
  finding.caption = "this never wins";
  if (evidence) add_witness(*evidence, finding);
  const NodeId winner = evidence && dead.winner == kNone ? evidence->departure.winner : dead.winner;
  if (winner != kNone) {
    finding.related.push_back({"this matches first", excerpts_.locate(winner)});
    if (evidence && evidence->departure.winner != winner)
      fixes_.reorder(dead.site, evidence->departure.winner, finding.fixes);
    fixes_.reorder(dead.site, winner, finding.fixes);
  }
  if (const std::string why = why_harmless(dead); !why.empty()) {
    finding.level = Level::Note;
    std::erase_if(finding.fixes, [](const reports::Fix& fix) { return fix.edits.size() > 1; });
    finding.notes.push_back("no input is lost or misread by it: " + why);
    finding.help.emplace_back("remove it, or write what was meant in its place");
    return finding;
  }
  if (evidence) fixes_.add_boundary(*evidence, finding.fixes);
  finding.help.push_back(advice_.for_dead(loser, winner, evidence));
  if (group.size() > 1) add_fellows(group, finding);
  return finding;
}

Finding Findings::greedy(const GreedyItem& greedy, const std::optional<Evidence>& evidence) const {
  Finding finding = at(greedy.item, "greedy-repetition", Level::Error,
                       fmt::format("{} in `{}` always takes what must follow it", excerpts_.quote(greedy.item),
                                   excerpts_.rule_name(greedy.item)));
  finding.caption = "this gives nothing back";
  if (greedy.repetition != greedy.item) {
    finding.related.push_back({fmt::format("it ends in this {}", noun_for(program_[greedy.repetition])),
                               excerpts_.locate(greedy.repetition)});
  }
  if (evidence) add_witness(*evidence, finding);
  if (const NodeId next = evidence ? follower(*evidence) : kNone; next != kNone) {
    finding.related.push_back({"so this can never match after it", excerpts_.locate(next)});
    if (greedy.calls.empty()) fixes_.add_stop(greedy.repetition, next, finding.fixes);
  }
  if (greedy.repetition == program_.space_loop()) {
    finding.help.push_back(
        fmt::format("blanks are skipped before it is asked for one: make `{}` an atomic rule or a token, or take the "
                    "blank out of it",
                    finding.symbol));
  } else if (evidence) {
    finding.help.push_back(advice_.for_loss(*evidence));
  } else {
    finding.help.push_back(
        fmt::format("stop {} in time with a predicate, as in `(!End Item)* End`", excerpts_.quote(greedy.repetition)));
  }
  return finding;
}

Finding Findings::breach(const Evidence& evidence) const {
  const Departure& departure = evidence.departure;
  const NodeId loser = excerpts_.loser(departure.site);
  const bool choice = loser != departure.site.node;
  const bool longest = evidence.excuse == Excuse::LongestMatch || evidence.excuse == Excuse::TouchingTokens;
  const bool harmful = evidence.is_harmful();
  const std::string own = excerpts_.quote(loser);
  const std::string& rule = excerpts_.rule_name(loser);
  const std::string winner = excerpts_.quote(departure.winner);
  std::string message;
  if (choice) {
    message = harmful ? fmt::format("{} in `{}` matches first, and an input that needs {} is lost", winner, rule, own)
                      : fmt::format("{} in `{}` overlaps the earlier {}, which wins", own, rule, winner);
  } else if (longest) {
    message = fmt::format("{} in `{}` takes the longest match, though what follows could begin within it", own, rule);
  } else {
    message = fmt::format("{} in `{}` takes text that could begin what follows{}", own, rule,
                          harmful ? ", and an input is lost" : "");
  }
  Finding finding = at(loser, harmful ? "prefix-capture" : "overlapping-alternatives",
                       harmful ? Level::Warning : Level::Note, std::move(message));
  if (longest) finding.kind = "longest-match";
  if (evidence.excuse == Excuse::QuotedText) finding.kind = "quoted-text";
  if (evidence.excuse == Excuse::ReservedWord) finding.kind = "reserved-word";
  if (evidence.excuse == Excuse::RunTogether) finding.kind = "run-together";
  if (evidence.excuse == Excuse::BlockFirst) finding.kind = "block-first";
  finding.caption = choice ? "this is not tried" : "this gives nothing back";
  const NodeId other = choice ? departure.winner : follower(evidence);
  if (other != kNone)
    finding.related.push_back({choice ? "this matches first" : "this could have read it", excerpts_.locate(other)});
  add_witness(evidence, finding);
  if (evidence.excuse == Excuse::TouchingTokens)
    finding.notes.emplace_back("a blank between the two tokens gives this reading");
  if (!harmful) return finding;
  fixes_.add_boundary(evidence, finding.fixes);
  if (choice && !fixes_.would_change_winner(evidence)) fixes_.reorder(departure.site, departure.winner, finding.fixes);
  finding.help.push_back(advice_.for_loss(evidence));
  return finding;
}

Finding Findings::conditional(const Evidence& evidence) const {
  Finding finding = breach(evidence);
  finding.level = Level::Note;
  finding.message += " if a code predicate holds";
  finding.fixes.clear();
  add_assumptions(evidence.assumptions, finding);
  return finding;
}

Finding Findings::backtracking(const Backtracking& found) const {
  const std::string& name = program_.name(program_[found.again].callee);
  Finding finding = at(found.later, "exponential-backtracking", Level::Warning,
                       fmt::format("`{}` reads `{}` again at the same place, so nested input takes exponential time",
                                   excerpts_.rule_name(found.fork), name));
  finding.causes = {fmt::format("exponential-backtracking {}: {}", finding.symbol, name)};
  finding.caption = fmt::format("this reads `{}` again", name);
  finding.related.push_back({"after this has read it and given it up", excerpts_.locate(found.earlier)});
  if (program_[found.first].rule != program_[found.fork].rule)
    finding.related.push_back({"the first call", excerpts_.locate(found.first)});
  if (program_[found.again].rule != program_[found.fork].rule)
    finding.related.push_back({"the second call", excerpts_.locate(found.again)});
  reports::Witness& witness = add_input(found.start, found.input, finding);
  witness.lost = found.parse.empty();
  if (!found.parse.empty()) witness.readings.push_back({tree_of(program_, found.parse, found.input)});
  const auto count = [](double calls) { return fmt::format(fmt::runtime(calls < 1e12 ? "{:.0f}" : "{:.1e}"), calls); };
  finding.notes.push_back(fmt::format(
      "with {} nested {}, {} and {} deep{}, a parser without a cache makes {}, {} and {} calls",
      excerpts_.quote_input(found.opening), kDepths[0], kDepths[1], kDepths[2], found.closed ? "" : " and left open",
      count(found.calls[0]), count(found.calls[1]), count(found.calls[2])));
  add_assumptions(found.assumptions, finding);
  finding.help.push_back(advice_.for_backtracking(found));
  finding.help.emplace_back("or turn on the parser's cache, if its tool has one, and say so with `--parser memoised`");
  return finding;
}

Finding Findings::keyword(const KeywordFault& fault) const {
  using Harm = KeywordFault::Harm;
  const NodeId first = fault.keywords.front();
  const std::u32string_view input = fault.input;
  const auto word_end = std::find_if_not(input.begin() + fault.end, input.end(), is_word_character);
  const std::string name = excerpts_.quote_input({input.begin() + fault.begin, word_end});
  const std::string own = fmt::format("{} in `{}`", excerpts_.quote(first), excerpts_.rule_name(first));
  std::string message;
  if (fault.harm == Harm::None) {
    message = fmt::format("{} needs no blank after it, so {} is read as two words", own, name);
  } else if (fault.guards) {
    message = fmt::format("the guard against {} refuses every name that begins so, such as {}", own, name);
  } else {
    message = fmt::format("{} takes the front of a name such as {}, and the input is {}", own, name,
                          fault.harm == Harm::Lost ? "lost" : "misread");
  }
  // The predicate may be the very test for the end of the word.
  const bool doubtful = std::ranges::count(fault.assumptions, fault.end, &Visit::begin) > 0;
  Finding finding = at(first, "keyword-boundary", fault.harm == Harm::None || doubtful ? Level::Note : Level::Warning,
                       std::move(message));
  finding.caption = "this can end within a word";
  finding.causes.clear();
  for (const NodeId keyword : fault.keywords) {
    finding.causes.push_back("keyword-boundary " + excerpts_.cause(keyword));
    if (keyword != first && finding.related.size() < kMostCallsShown)
      finding.related.push_back({"so can this", excerpts_.locate(keyword)});
  }
  if (fault.keywords.size() > finding.related.size() + 1)
    finding.notes.push_back(fmt::format("{} keywords have this fault", fault.keywords.size()));
  if (fault.name != kNone) finding.related.push_back({"this would read the name", excerpts_.locate(fault.name)});
  reports::Witness& witness = add_input(fault.start, input, finding);
  witness.lost = fault.harm == Harm::Lost;
  if (fault.harm != Harm::Lost) witness.readings.push_back({tree_of(program_, fault.actual, input)});
  if (fault.harm != Harm::None) witness.readings.push_back({tree_of(program_, fault.wanted, input)});
  add_assumptions(fault.assumptions, finding);
  if (finding.level != Level::Note) fixes_.add_boundaries(fault, finding.fixes);
  const std::string next =
      fixes_.character_at(fault.harm == Harm::None ? fault.actual : fault.wanted, input, fault.end);
  finding.help.push_back(advice_.end_word(first, next) + (fault.keywords.size() > 1 ? "; likewise the others" : ""));
  return finding;
}

Finding Findings::unfinished(const std::string& rule, NodeId place, const std::string& why) const {
  Finding finding = at(place, "undecided", Level::Note,
                       fmt::format("the search for `{}` is incomplete, first at {} in `{}`", rule,
                                   excerpts_.quote(place), excerpts_.rule_name(place)));
  finding.causes = {"undecided " + rule};
  finding.notes.push_back(why);
  return finding;
}

Finding Findings::undecided(Site site, const std::string& why) const {
  const NodeId loser = excerpts_.loser(site);
  Finding finding = at(loser, "undecided", Level::Note,
                       fmt::format("{} in `{}` may overlap {}", excerpts_.quote(loser), excerpts_.rule_name(loser),
                                   loser == site.node ? "what follows it" : "an earlier alternative"));
  finding.notes.push_back(why);
  return finding;
}

}  // namespace ambilint::peg
