// `ambilint parse` for groupers: the tree, the syntax error, or each ambiguous place with its readings.
#include <fmt/core.h>

#include "analyzer/grouper/budgets.h"
#include "analyzer/grouper/forest.h"
#include "analyzer/grouper/grouper.h"
#include "analyzer/grouper/spelling.h"
#include "analyzer/grouper/text.h"
#include "analyzer/source/source.h"
#include "automata/utf8.h"

namespace ambilint::grouper {
namespace {

using automata::Budget;
using automata::BudgetShare;
using reports::ParseReport;
using reports::Reading;

constexpr std::uint32_t kMostReadings = 10;
constexpr std::size_t kMostTopChoices = 100;
constexpr std::size_t kLongestQuotedWord = 40;

class Run {
 public:
  Run(const CheckContext& context, std::string_view text, const std::string& path)
      : context_(context),
        spec_(*context.grammar.grouper),
        text_(text),
        positions_(path, text),
        scanned_(scan(spec_, text)),
        budget_(context.budget(kStepsToParse + kStepsPerToken * scanned_.sequence.size())),
        forest_(spec_, scanned_.sequence, {}, budget_) {}

  ParseReport report() {
    if (budget_.exhausted())
      throw JobError("the input has too many readings to parse; a higher `--effort` allows more");
    if (forest_.whole() == kNone || scanned_.error_offset) return rejected();
    ParseReport result{.accepted = true};
    for (std::uint32_t index = 0; index < std::min(forest_.tree_count(), kMostReadings); ++index) {
      Budget spelling = context_.budget(kStepsToSpell + kStepsPerToken * scanned_.sequence.size());
      result.readings.push_back(reading(forest_.whole(), index, spelling));
    }
    Budget spellings = context_.budget(kStepsForPlaces + 20 * kStepsPerToken * scanned_.sequence.size());
    for (const Forest::OperandId place : forest_.ambiguous_places())
      result.places.push_back(describe(place, spellings));
    return result;
  }

 private:
  ParseReport rejected() {
    const std::uint32_t stop = forest_.stop();
    ParseReport result;
    if (stop < scanned_.sequence.size()) {
      const Label token = scanned_.sequence[stop];
      result.error_location = positions_.locate(scanned_.spans[stop].first, scanned_.spans[stop].second);
      result.error = fmt::format("unexpected `{}`", text_of(spec_, token));
      if (forest_.stopped_by_grouping()) {
        result.error += token == kClose ? ": what it closes cannot be grouped"
                                        : ": it can take nothing before it as its left operand";
      }
    } else if (scanned_.error_offset) {
      const std::size_t begin = *scanned_.error_offset;
      const std::size_t most =
          std::min({text_.find_first_of(" \t\r\n()", begin), text_.size(), begin + kLongestQuotedWord});
      std::string word;
      std::size_t end = begin;
      while (end < most) automata::append_utf8(word, automata::next_utf8(text_, end));
      result.error_location = positions_.locate(begin, end);
      result.error = fmt::format("unexpected `{}`, which is no operator", word);
    } else {
      result.error_location = positions_.locate(text_.size(), text_.size());
      result.error = "unexpected end of the input";
      if (forest_.stopped_by_grouping()) result.error += ": what stands before it cannot be grouped";
    }
    for (const Label token : forest_.expected()) {
      result.expected.emplace_back(token == kNone          ? "the end of the input"
                                   : token < spec_.group() ? spec_.operators[token].name
                                                           : text_of(spec_, token));
    }
    return result;
  }

  Reading reading(Forest::OperandId id, std::uint32_t index, Budget& budget) const {
    const OperatorTree tree = forest_.tree(id, index);
    const Setting& setting = forest_.operand(id).setting;
    const Spelling spelling = spell(spec_, tree, setting, budget);
    // Parentheses further out could hide a bystander, and that may be all it needs.
    Reading result{.tree = show(tree, spec_), .unwritable = spelling.impossible && setting.bystander() == kNone};
    if (spelling.sequence) result.spelling = text_of(spec_, *spelling.sequence);
    return result;
  }

  reports::AmbiguousPlace describe(Forest::OperandId id, Budget& budget) const {
    const Forest::Operand& operand = forest_.operand(id);
    const std::uint32_t begin = scanned_.spans[operand.begin].first;
    const std::uint32_t end = scanned_.spans[operand.end - 1].second;
    reports::AmbiguousPlace place{positions_.locate(begin, end), std::string(text_.substr(begin, end - begin))};
    place.partial = operand.trees > kMostReadings;
    for (std::uint32_t index = 0; !place.partial && index < operand.trees; ++index) {
      BudgetShare share(budget, budget.left() / kMostReadings);
      place.readings.push_back(reading(id, index, share));
    }
    for (const Forest::Node& top : forest_.tops(id)) {
      if (!place.partial || place.readings.size() == kMostTopChoices) break;
      Enclosed enclosed;
      const OperatorTree tree = forest_.tree(id, top, 0, &enclosed);
      Reading& choice = place.readings.emplace_back(Reading{.tree = show(tree, spec_)});
      if (const auto settled = settle_top(spec_, tree, enclosed, operand.setting, budget)) {
        choice.spelling = text_of(spec_, *settled);
      }
    }
    return place;
  }

  const CheckContext& context_;
  const GrouperSpec& spec_;
  std::string_view text_;
  TextPositions positions_;
  Scanned scanned_;
  Budget budget_;
  Forest forest_;
};

}  // namespace
}  // namespace ambilint::grouper

namespace ambilint {

reports::ParseReport parse_grouper(const CheckContext& context, std::string_view text, const std::string& path) {
  return grouper::Run(context, text, path).report();
}

}  // namespace ambilint
