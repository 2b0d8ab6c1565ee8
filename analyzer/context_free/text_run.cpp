#include "analyzer/context_free/text_run.h"

#include "analyzer/context_free/generated/contextual/cut_readings.h"
#include "analyzer/context_free/generated/generated.h"
#include "analyzer/context_free/parser/forest.h"
#include "analyzer/context_free/scanned_text.h"

namespace ambilint {
namespace {

constexpr std::uint32_t kMostTreesOfARun = 8;
constexpr std::uint32_t kMostCutsOfARun = 4;
/// What reading a token and building its nodes come to, beside the steps of the table.
constexpr std::uint64_t kStepsPerTokenOfATable = 60;

}  // namespace

TextRunner::TextRunner(const CheckContext& context, const Language& language)
    : context_(context), language_(language), workbench_(language), most_ends_(most_end_tokens(language.grammar)) {
  attach_generated_parser(context_, workbench_);
}

TextRun TextRunner::run(std::string_view text, std::uint32_t entry, bool explains, Budget& budget) {
  const Grammar& grammar = language_.grammar;
  TextRun result{.outcome = ParserRun::Outcome::Rejects};
  try {
    if (!grammar.lexical || !grammar.lexical->contextual) {
      run_cut(text, nullptr, entry, explains, budget, result);
    } else if (workbench_.generated() != nullptr) {
      const ScannedText scanned(workbench_, text, "", cuts_to_show(workbench_, text, 1, budget).data());
      result.error_offset = scanned.offset_of(scanned.size());
      ask_generated(scanned.input(scanned.size()), text, scanned.lexemes(), entry, budget, result);
    } else {
      const std::vector<Tokenized> cuts = cuts_to_show(workbench_, text, kMostCutsOfARun, budget);
      if (cuts.size() == kMostCutsOfARun) return {};
      for (const Tokenized& cut : cuts) run_cut(text, &cut, entry, explains, budget, result);
    }
  } catch (const JobError&) {
    return {};
  }
  return budget.exhausted() ? TextRun() : result;
}

void TextRunner::run_cut(std::string_view text, const Tokenized* cut, std::uint32_t entry, bool explains,
                         Budget& budget, TextRun& result) {
  const ScannedText scanned(workbench_, text, "", cut);
  budget.spend(text.size() + (language_.network.terminals.size() / 16));
  if (!explains && most_ends_ == 0 && language_.grammar.conventions.generator.method == Generator::Method::Lr) {
    // A table needs no other parser to tell it what the rules reject.
    budget.spend(kStepsPerTokenOfATable * scanned.size());
    if (scanned.is_whole())
      ask_generated(scanned.input(scanned.size()), text, scanned.lexemes(), entry, budget, result);
    return;
  }
  for (std::size_t ends = 0; ends <= most_ends_; ++ends) {
    const Input input = scanned.input(scanned.size() + ends);
    const Chart* chart = workbench_.parser().parse(input, Start::of_entry(language_.network, entry), budget);
    if (chart == nullptr) return;
    result.error_offset = scanned.offset_of(chart->read);
    if (chart->read < scanned.size() || !scanned.is_whole()) break;
    if (chart->roots.empty()) continue;
    if (language_.grammar.conventions.generator.method != Generator::Method::None) {
      return ask_generated(input, text, scanned.lexemes(), entry, budget, result);
    }
    Forest forest(language_.grammar, language_.network, *chart, kMostTreesOfARun, budget);
    std::vector<Derivation> trees = forest.trees(forest.root());
    const auto is_certain = [&](const Derivation& tree) { return !is_conditional(tree, language_.network); };
    const bool knows_all = forest.count(forest.root()) < kMostTreesOfARun && std::ranges::all_of(trees, is_certain) &&
                           (result.outcome == ParserRun::Outcome::Rejects || !result.readings.empty());
    if (std::ranges::any_of(trees, is_certain)) {
      result.outcome = ParserRun::Outcome::Accepts;
    } else if (result.outcome == ParserRun::Outcome::Rejects) {
      result.outcome = ParserRun::Outcome::Unknown;
    }
    for (Derivation& tree : trees) result.readings.push_back({std::move(tree), scanned.lexemes()});
    if (!knows_all) result.readings.clear();
  }
  if (explains && result.outcome == ParserRun::Outcome::Rejects && scanned.is_whole()) {
    result.cause = declaration_against(context_, workbench_, scanned.input(scanned.size()), entry);
  }
}

void TextRunner::ask_generated(const Input& input, std::string_view text, std::span<const std::string> lexemes,
                               std::uint32_t entry, Budget& budget, TextRun& result) {
  ParserRun run;
  if (workbench_.generated() != nullptr) run = workbench_.generated()->run(input, text, entry, budget);
  result.outcome = run.outcome;
  if (!run.cause.empty()) result.cause = {run.cause, context_.sources.locate(run.culprit)};
  if (run.outcome != ParserRun::Outcome::Accepts) return;
  if (run.lexemes.empty()) run.lexemes.assign(lexemes.begin(), lexemes.end());
  result.readings.push_back({std::move(run.tree), std::move(run.lexemes)});
}

}  // namespace ambilint
