#include "analyzer/context_free/generated/contextual/steered_parser.h"

#include <fmt/core.h>

#include "analyzer/context_free/generated/contextual/wording.h"
#include "analyzer/context_free/generated/lr/parsers.h"

namespace ambilint {
namespace {

class SteeredParser : public GeneratedParser {
 public:
  SteeredParser(Workbench& workbench, std::unique_ptr<GeneratedParser> over_tokens)
      : cutter_(workbench), lexer_(cutter_), over_tokens_(std::move(over_tokens)) {}

  ParserRun run(const Input& tokens, std::string_view text, std::uint32_t entry, Budget& budget) override {
    const SteeredLexer::Run run = lexer_.run(text, entry, budget);
    if (run.end == LrMachine::Step::Accepted) {
      return {ParserRun::Outcome::Accepts, lexer_.machine().tree(), lexemes_of(run.cut, text)};
    }
    if (run.end != LrMachine::Step::Rejected) return {};
    ParserRun rejection = over_tokens_->run(tokens, text, entry, budget);
    if (rejection.outcome == ParserRun::Outcome::Rejects) return rejection;
    rejection = {.outcome = ParserRun::Outcome::Rejects};
    for (const Cut& cut : cutter_.cuts({text, entry}, kCutsToBlame, budget)) {
      const std::optional<Theft> theft = word_of(cut) == tokens.symbols ? first_theft(run, cut) : std::nullopt;
      if (!theft) continue;
      const Piece& wanted = cut[theft->place];
      rejection.cause =
          fmt::format("the lexer takes {} where the rules need {} for {}", pattern_title(cutter_, theft->thief),
                      terminal_title(cutter_.workbench(), wanted.terminal),
                      shown_text(text.substr(wanted.begin, wanted.end - wanted.begin)));
      rejection.culprit = cutter_.patterns().rule(theft->thief).range;
      break;
    }
    return rejection;
  }

 private:
  static constexpr std::uint32_t kCutsToBlame = 4;

  Cutter cutter_;
  SteeredLexer lexer_;
  std::unique_ptr<GeneratedParser> over_tokens_;
};

}  // namespace

bool SteeredLexer::is_tried(lexing::PatternId pattern) const {
  const Symbol terminal = cutter_.terminal_of(pattern);
  return terminal == kNone || machine_.expects(terminal);
}

const std::vector<lexing::PatternId>& SteeredLexer::hosts_of(lexing::PatternId keyword) {
  const auto [known, is_new] = hosts_.try_emplace(keyword);
  lexing::LonePatterns& patterns = cutter_.patterns();
  const LexicalRule& rule = patterns.rule(keyword);
  for (lexing::PatternId host = 0; is_new && !rule.keyword.empty() && host < patterns.size(); ++host) {
    if (!patterns.is_name(host) && patterns.rule(host).keyword.empty() &&
        patterns.rule(host).priority == rule.priority && patterns.match(host, rule.keyword, 0) == rule.keyword.size()) {
      known->second.push_back(host);
    }
  }
  return known->second;
}

std::optional<lexing::LonePatterns::Found> SteeredLexer::next(std::string_view text, std::uint32_t offset) {
  lexing::LonePatterns& patterns = cutter_.patterns();
  std::vector<lexing::LonePatterns::Found> found = patterns.matches(text, offset);
  std::erase_if(found, [&](const auto& one) { return !is_tried(one.pattern); });
  std::ranges::sort(found, {}, [&](const auto& one) { return patterns.rule(one.pattern).rank; });
  // A keyword that a pattern can match is not looked for. What the pattern matches is compared with it afterwards.
  const auto first = std::ranges::find_if(found, [&](const auto& one) {
    return std::ranges::none_of(hosts_of(one.pattern), [&](lexing::PatternId host) {
      return is_tried(host) && std::ranges::includes(patterns.rule(host).flags, patterns.rule(one.pattern).flags);
    });
  });
  if (first == found.end()) return std::nullopt;
  if (cutter_.terminal_of(first->pattern) == kNone) return *first;
  const auto keyword = std::ranges::find_if(found, [&](const auto& one) {
    return one.end == first->end && std::ranges::count(hosts_of(one.pattern), first->pattern) > 0;
  });
  if (keyword == found.end()) return *first;
  // The parser is handed even an ignored keyword that is found in this way, and refuses it.
  return cutter_.terminal_of(keyword->pattern) == kNone ? std::nullopt : std::optional(*keyword);
}

SteeredLexer::Run SteeredLexer::run(std::string_view text, std::uint32_t entry, Budget& budget) {
  Run run;
  machine_.start(entry);
  for (std::uint32_t offset = 0; offset < text.size();) {
    const std::optional<lexing::LonePatterns::Found> found = next(text, offset);
    if (!found) return run;
    run.taken.emplace_back(offset, found->pattern);
    if (const Symbol terminal = cutter_.terminal_of(found->pattern); terminal != kNone) {
      run.cut.push_back({terminal, offset, found->end});
      if (const LrMachine::Step step = machine_.feed(terminal, budget); step != LrMachine::Step::Shifted) {
        run.end = step;
        return run;
      }
    }
    offset = found->end;
  }
  run.end = machine_.feed(kEndOfInput, budget);
  return run;
}

std::optional<Theft> first_theft(const SteeredLexer::Run& run, const Cut& cut) {
  const auto [wanted, got] = std::ranges::mismatch(cut, run.cut);
  if (wanted == cut.end() || run.taken.empty()) return std::nullopt;
  const std::uint32_t offset = got == run.cut.end() ? wanted->begin : std::min(wanted->begin, got->begin);
  const auto taken = std::ranges::upper_bound(run.taken, std::pair(offset, kNone));
  // Without a piece of its own there, the run stopped earlier unless it skipped the text.
  if (got == run.cut.end() && !run.cut.empty() && (taken - 1)->first == run.cut.back().begin) return std::nullopt;
  return Theft{(taken - 1)->second, static_cast<std::uint32_t>(wanted - cut.begin())};
}

std::unique_ptr<GeneratedParser> make_steered_parser(Workbench& workbench) {
  std::unique_ptr<GeneratedParser> over_tokens = make_lr_parser(workbench.language());
  return over_tokens ? std::make_unique<SteeredParser>(workbench, std::move(over_tokens)) : nullptr;
}

}  // namespace ambilint
