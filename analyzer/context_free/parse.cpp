// `ambilint parse` for context-free grammars: the tree, the syntax error, or each ambiguous place with its readings.
#include "analyzer/context_free/budgets.h"
#include "analyzer/context_free/context_free.h"
#include "analyzer/context_free/generated/contextual/cut_readings.h"
#include "analyzer/context_free/generated/generated.h"
#include "analyzer/context_free/generated/lexer/longest_match.h"
#include "analyzer/context_free/network/prepare.h"
#include "analyzer/context_free/parser/forest.h"
#include "analyzer/context_free/resolvability/speller.h"
#include "analyzer/context_free/scanned_text.h"
#include "analyzer/grammar/grammar.h"
#include "analyzer/source/source.h"

namespace ambilint {
namespace {

using reports::ParseReport;
using reports::Reading;

constexpr std::uint32_t kMostReadings = 10;
constexpr std::uint32_t kMostTopChoices = 100;

class Run {
 public:
  Run(const CheckContext& context, const Language& language, std::string_view text, const std::string& path,
      const Tokenized* cut = nullptr)
      : context_(context),
        language_(language),
        workbench_(language),
        speller_(workbench_),
        whole_text_(text),
        text_(workbench_, text, path, cut),
        budget_(context.budget(kStepsToParse + kStepsPerInputByte * text.size())) {}

  ParseReport report_with_choice() {
    attach_generated_parser(context_, workbench_);
    return report();
  }

  ParseReport report() {
    std::uint32_t best_entry = 0;
    std::uint32_t most_read = 0;
    const std::size_t most_ends = most_end_tokens(language_.grammar);
    const bool ends_twice = most_ends > 1;
    for (std::uint32_t entry = 0; entry < language_.network.entries.size(); ++entry) {
      const Start start = Start::of_entry(language_.network, entry);
      std::optional<ParseReport> best;
      for (std::size_t ends = 0; ends <= most_ends; ++ends) {
        const Input input = text_.input(text_.size() + ends);
        const Chart& chart = parse(input, start);
        if (!chart.roots.empty() && text_.is_whole()) {
          ParseReport next = accepted(Chart(chart), input, entry);
          if (!ends_twice || !next.places.empty()) return next;
          if (!best) best = std::move(next);
          continue;
        }
        if (const std::uint32_t read = std::min<std::uint32_t>(chart.read, text_.size()); read > most_read) {
          most_read = read;
          best_entry = entry;
        }
      }
      if (best) return *best;
    }
    return rejected(best_entry, most_read);
  }

 private:
  const Chart& parse(const Input& input, const Start& start) {
    const Chart* chart = workbench_.parser().parse(input, start, budget_);
    check_budget();
    return *chart;
  }

  void check_budget() const {
    if (budget_.exhausted())
      throw JobError("the input has too many readings to parse; a higher `--effort` allows more");
  }

  ParseReport rejected(std::uint32_t entry, std::uint32_t read) {
    ParseReport result{.error_location = text_.locate(read, read + 1), .error = "unexpected " + text_.describe(read)};
    if (workbench_.generated() != nullptr) result.choice = {language_.grammar.conventions.generator.name};
    if (language_.network.entries.empty()) return result;
    result.cause = longest_match::cause_of_rejection(context_, workbench_, whole_text_, entry, read);
    Start start = Start::of_entry(language_.network, entry);
    start.follow = kNone;
    const Chart& chart = parse(text_.input(read), start);
    automata::CharSet characters;
    for (const Symbol terminal : chart.expected) {
      const Terminal& expected = language_.network.terminals[terminal];
      characters |= expected.chars;
      if (expected.token != kNone && !expected.in_no_input) result.expected.push_back(workbench_.name_of(terminal));
    }
    if (!characters.empty()) result.expected.push_back(characters.describe());
    if (!chart.roots.empty()) result.expected.push_back(workbench_.name_of(kEndOfInput));
    if (text_.is_whole() && !result.cause) {
      result.cause = declaration_against(context_, workbench_, text_.input(text_.size()), entry);
    }
    return result;
  }

  ParseReport accepted(const Chart& chart, const Input& input, std::uint32_t entry) {
    const Start start = Start::of_entry(language_.network, entry);
    Forest forest(language_.grammar, language_.network, chart, kMostReadings + 1, budget_);
    std::vector<Derivation> trees = forest.trees(forest.root());
    const std::vector<Stretch> places = forest.ambiguous_places();
    check_budget();
    if (trees.empty()) return {.error_location = text_.locate(0, 1), .error = "`%prefer` and `%avoid` leave no tree"};
    trees.resize(std::min<std::size_t>(trees.size(), kMostReadings));
    ParseReport result{.accepted = true};
    Budget spellings = context_.budget(kStepsForReadings);
    for (const Derivation& tree : trees) result.readings.push_back(reading(tree, start, trees.size() > 1, spellings));
    for (const Stretch& stretch : trees.size() > 1 ? places : std::vector<Stretch>()) {
      reports::AmbiguousPlace place = describe(stretch, chart, forest);
      if (place.partial || place.readings.size() > 1) result.places.push_back(std::move(place));
    }
    check_budget();
    add_choice(input, entry, trees, result);
    return result;
  }

  void add_choice(const Input& input, std::uint32_t entry, std::span<const Derivation> trees, ParseReport& result) {
    if (workbench_.generated() == nullptr) return;
    const ParserRun run = workbench_.generated()->run(input, whole_text_, entry, budget_);
    result.choice = workbench_.choice_of(run, trees, text_.lexemes(), result.readings, kMostReadings);
    if (!run.cause.empty()) result.cause = {run.cause, context_.sources.locate(run.culprit)};
  }

  Reading reading(const Derivation& tree, const Start& start, bool rivalled, Budget& budget) {
    Reading result{.tree = workbench_.show(tree, text_.lexemes())};
    if (language_.groupings.pairs.empty()) {
      result.unwritable = rivalled;
      if (!rivalled) result.spelling = text_.text(tree[0].begin, tree[0].end);
      return result;
    }
    const Spelling spelling = speller_.spell(tree, start, budget);
    result.unwritable = spelling.impossible;
    if (spelling.written) result.spelling = text_.respell(tree, *spelling.written);
    return result;
  }

  reports::AmbiguousPlace describe(const Stretch& stretch, const Chart& chart, Forest& forest) {
    const Chart::Frame& frame = chart.frames[chart.nodes[stretch.front()].frame];
    const std::uint32_t end = chart.nodes[stretch.front()].end;
    Start start{.lr_state = frame.lr_state, .follow = text_.terminal_at(end)};
    for (const std::uint32_t node : stretch) start.roots.push_back(chart.frames[chart.nodes[node].frame].nonterminal);

    reports::AmbiguousPlace place{text_.locate(frame.begin, end), text_.text(frame.begin, end)};
    place.partial = forest.count(stretch) > kMostReadings;
    if (!place.partial) {
      Budget spellings = context_.budget(kStepsPerPlace * kMostReadings);
      const std::vector<Derivation> trees = forest.trees(stretch);
      for (const Derivation& tree : trees) {
        BudgetShare share(spellings, kStepsPerPlace);
        place.readings.push_back(reading(tree, start, true, share));
      }
      const bool some_look_alike = std::ranges::any_of(place.readings, [&](const Reading& one) {
        return std::ranges::count(place.readings, one.tree, &Reading::tree) > 1;
      });
      for (std::size_t at = 0; some_look_alike && at < trees.size(); ++at) {
        place.readings[at].tree = workbench_.show(trees[at], text_.lexemes(), true);
      }
      budget_.spend(spellings.used() / 4);
      return place;
    }
    std::vector<Derivation> choices = forest.top_choices(stretch, kMostTopChoices);
    std::ranges::stable_sort(choices, {},
                             [](const Derivation& tree) { return tree.nodes.size() > 1 ? tree[1].end : 0; });
    for (const Derivation& tree : choices) {
      Reading& choice = place.readings.emplace_back(Reading{.tree = workbench_.show(tree, text_.lexemes())});
      if (!language_.groupings.pairs.empty()) choice.spelling = text_.respell(tree, speller_.settle_top(tree, start));
    }
    return place;
  }

  const CheckContext& context_;
  const Language& language_;
  Workbench workbench_;
  Speller speller_;
  std::string_view whole_text_;
  ScannedText text_;
  Budget budget_;
};

/// The lexer asks the parser, so the text may have several cuts.
ParseReport parse_each_cut(const CheckContext& context, const Language& language, std::string_view text,
                           const std::string& path) {
  Workbench workbench(language);
  Budget budget = context.budget(kStepsToParse + (kStepsPerInputByte * text.size()));
  const std::vector<Tokenized> cuts = cuts_to_show(workbench, text, kMostReadings, budget);
  ParseReport report = Run(context, language, text, path, cuts.data()).report_with_choice();
  const TextPositions positions(path, text);
  for (const Tokenized& cut : std::span(cuts).subspan(1)) {
    add_other_cut(report, cuts[0], Run(context, language, text, path, &cut).report(), text, positions, kMostReadings);
  }
  return report;
}

}  // namespace

ParseReport parse_context_free(const CheckContext& context, std::string_view text, const std::string& path) {
  const Prepared prepared = prepare(
      context, context.grammar.conventions.generator.is_lr() ? LrTableUse::Always : LrTableUse::OnlyForPrecedence);
  if (!prepared.language || !prepared.language->can_parse()) {
    throw JobError("the grammar's tables outgrew their budget; a higher `--effort` allows more");
  }
  if (context.grammar.lexical && context.grammar.lexical->contextual)
    return parse_each_cut(context, *prepared.language, text, path);
  return Run(context, *prepared.language, text, path).report_with_choice();
}

}  // namespace ambilint
