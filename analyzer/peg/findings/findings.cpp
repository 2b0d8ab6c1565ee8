#include "analyzer/peg/findings/findings.h"

#include <fmt/core.h>

namespace ambilint::peg {
namespace {

using reports::Finding;
using reports::Level;

constexpr std::size_t kMostCallsShown = 5;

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
    finding.message =
        fmt::format("left recursion in `{}` is not modelled: nothing is proved, and no example relies on it", name);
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

void Findings::add_witness(const Evidence& evidence, Finding& finding) const {
  reports::Witness& witness = finding.witness.emplace();
  witness.text = program_.encode(evidence.input);
  witness.lost = evidence.lost;
  if (program_.starts().size() > 1 || !program_.is_start(evidence.start)) witness.start = program_.name(evidence.start);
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

Finding Findings::unreachable(const DeadAlternative& dead, const std::optional<Evidence>& evidence) const {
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
  if (evidence) fixes_.add_boundary(*evidence, finding.fixes);
  finding.help.emplace_back(
      "put the longer alternative first, end the earlier one with a predicate, or remove this one");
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
  finding.help.emplace_back(
      greedy.repetition == program_.space_loop()
          ? "make this an atomic rule or a token, or do not skip these characters as white space"
          : "stop it in time with a predicate, as in `(!End Item)* End`, or restate the sequence");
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
  finding.help.push_back(
      choice ? "put the longer alternative first, or end the earlier one with a predicate"
             : fmt::format("add a predicate that keeps the {} from matching there", noun_for(program_[loser])));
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
