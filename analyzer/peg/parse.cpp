// `ambilint parse` for a PEG: its one tree, or the farthest place that the parser reached and what it expected there.
#include <fmt/format.h>

#include <algorithm>

#include "analyzer/peg/budgets.h"
#include "analyzer/peg/parser/interpreter.h"
#include "analyzer/peg/peg.h"
#include "analyzer/peg/proofs/growth.h"
#include "analyzer/source/source.h"
#include "automata/utf8.h"

namespace ambilint {
namespace {

using peg::Match;
using peg::NodeKind;

constexpr std::string_view kEnd = "the end of the input";

reports::Location locate(std::string_view before, const std::string& path, bool at_end) {
  const auto line = static_cast<std::uint32_t>(std::ranges::count(before, '\n') + 1);
  const auto column = static_cast<std::uint32_t>(automata::from_utf8(before.substr(before.rfind('\n') + 1)).size() + 1);
  return {path, line, column, line, at_end ? column : column + 1};
}

std::string expectation(const peg::Program& program, const Sources& sources, peg::NodeId id) {
  if (id == kNone) return std::string(kEnd);
  const peg::Node& node = program[id];
  if (node.kind == NodeKind::Chars) {
    if (!program[node.parent].literal) return node.chars->describe();
    return node.index == 0 ? std::string(sources.text(node.range))
                           : fmt::format("the rest of {}", sources.text(node.range));
  }
  const peg::NodeId tested = program.unwrapped(node.children.front());
  const bool any = program[tested].kind == NodeKind::Chars && *program[tested].chars == automata::CharSet::any();
  if (node.kind == NodeKind::Not && any) return std::string(kEnd);
  const std::string_view text = program[tested].kind == NodeKind::Call ? program.name(program[tested].callee)
                                                                       : sources.text(program[tested].range);
  return fmt::format("{}{}", node.kind == NodeKind::Not ? "anything but " : "", text);
}

[[noreturn]] void give_up(const peg::Program& program, const Sources& sources, const Match& match) {
  if (match.cause == kNone) throw JobError("the parser ran out of steps; a higher --effort allows more");
  const peg::Node& cause = program[match.cause];
  const reports::Location place = sources.locate(cause.range);
  const std::string_view why =
      match.status != Match::Status::Loops ? "the outcome depends on this part, which is not modelled"
      : cause.kind == NodeKind::Repeat     ? "this repetition matches the empty text without end"
                                           : "this call is left-recursive, which `parse` cannot run";
  throw JobError(fmt::format("{}:{}:{}: {}", place.path, place.line, place.column, why));
}

}  // namespace

reports::ParseReport parse_peg(const CheckContext& context, std::string_view text, const std::string& path) {
  automata::Budget budget = context.budget(peg::kStepsToParse);
  const peg::Program program = peg::program_of(context.grammar, budget);
  const std::u32string input = program.decode(text);
  peg::Interpreter interpreter(program, input, budget);
  std::optional<Match> open;
  for (const RuleId start : program.starts()) {
    const Match match = interpreter.match_whole(program.root(start));
    if (!match.matches() && !match.fails() && !open) open = match;
    if (!match.matches()) continue;
    const peg::Parse parse = interpreter.parse(program.root(start), 0);
    if (budget.exhausted()) give_up(program, context.sources, {});
    if (interpreter.guessed() != kNone) give_up(program, context.sources, {.cause = interpreter.guessed()});
    return {.accepted = true,
            .readings = {{.tree = peg::tree_of(program, parse, input), .spelling = std::string(text)}}};
  }
  if (open) give_up(program, context.sources, *open);

  const std::u32string_view characters = input;
  const bool at_end = interpreter.farthest() == input.size();
  reports::ParseReport report{.error_location =
                                  locate(program.encode(characters.substr(0, interpreter.farthest())), path, at_end)};
  const std::u32string next = automata::from_utf8(program.encode(characters.substr(interpreter.farthest(), 4)));
  report.error = at_end ? "the input ends too early" : "unexpected " + automata::CharSet::of(next.front()).describe();
  for (const peg::NodeId node : interpreter.expected())
    report.expected.push_back(expectation(program, context.sources, node));
  std::ranges::sort(report.expected);
  report.expected.erase(std::ranges::unique(report.expected).begin(), report.expected.end());
  return report;
}

}  // namespace ambilint
