// `lost-input` of kind `lexer`.
#include <fmt/core.h>

#include <map>
#include <set>

#include "analyzer/context_free/budgets.h"
#include "analyzer/context_free/findings/finding_parts.h"
#include "analyzer/context_free/generated/lexer/gluings.h"
#include "analyzer/context_free/generated/lexer/longest_match.h"
#include "analyzer/context_free/generated/lexer/neighbours.h"

namespace ambilint::longest_match {
namespace {

using reports::Finding;
using reports::Level;

constexpr std::size_t kMostMeetingsTried = 6;

/// People put a blank between two operators, but not in `x-1` or `a<b<c>>`.
enum class Habit { SignedNumber, ClosingBrackets, Blank };

Habit habit_of(const Gluing& gluing) {
  const auto closes = [](const std::string& text) { return text == ">" || text == "]" || text == ")" || text == "}"; };
  const bool sign = gluing.left_text == "-" || gluing.left_text == "+";
  if (sign && gluing.right_text.find_first_of("0123456789") != std::string::npos) return Habit::SignedNumber;
  return closes(gluing.left_text) && gluing.left_text == gluing.right_text ? Habit::ClosingBrackets : Habit::Blank;
}

class LostInputs {
 public:
  LostInputs(const CheckContext& context, Workbench& workbench, Budget& budget)
      : context_(context),
        grammar_(context.grammar),
        workbench_(workbench),
        language_(workbench.language()),
        terminals_(terminals_by_token(language_)),
        budget_(budget) {}

  void find(std::vector<Finding>& findings) {
    Patterns patterns(grammar_);
    std::vector<Gluing> gluings = patterns.gluings(budget_);
    std::ranges::stable_sort(gluings, {},
                             [](const Gluing& one) { return std::pair(habit_of(one), one.right_text.size()); });
    std::set<std::tuple<const LexicalRule*, TokenId, TokenId>> tried;
    std::set<std::string> blamed;
    std::size_t signed_number = SIZE_MAX;
    for (const Gluing& gluing : gluings) {
      if (blamed.contains(gluing.rule->name) || !tried.emplace(gluing.rule, gluing.left, gluing.right).second) continue;
      std::optional<Finding> finding = confirm(gluing);
      if (!finding) continue;
      blamed.insert(gluing.rule->name);
      if (habit_of(gluing) == Habit::SignedNumber && signed_number != SIZE_MAX) {
        findings[signed_number].related.push_back({"this takes a sign too", finding->location});
        findings[signed_number].causes.push_back(finding->causes.front());
        continue;
      }
      if (habit_of(gluing) == Habit::SignedNumber) signed_number = findings.size();
      findings.push_back(std::move(*finding));
    }
  }

 private:
  std::optional<Finding> confirm(const Gluing& gluing) {
    for (const Meeting& meeting :
         meetings(language_, terminals_[gluing.left], terminals_[gluing.right], kMostMeetingsTried, budget_)) {
      if (std::optional<reports::Witness> witness = lose(meeting, gluing)) return describe(gluing, std::move(*witness));
    }
    return std::nullopt;
  }

  [[nodiscard]] bool is_end(Symbol terminal) const {
    return grammar_.tokens[language_.network.terminals[terminal].token].end_of_input;
  }

  bool reads_as(std::string_view text, std::span<const Symbol> word) {
    while (!word.empty() && is_end(word.back())) word = word.first(word.size() - 1);
    budget_.spend(text.size());
    const auto [read, whole] = cut(workbench_.lexer(), terminals_, text);
    return whole && std::ranges::equal(read, word);
  }

  /// Whether no start rule has a tree for `text` as the lexer cuts it.
  bool is_rejected(std::string_view text) {
    auto [word, whole] = cut(workbench_.lexer(), terminals_, text);
    const auto end = std::ranges::find_if(grammar_.tokens, &Token::end_of_input);
    const std::size_t size = word.size();
    if (end != grammar_.tokens.end()) word.insert(word.end(), kMostEnds, terminals_[end - grammar_.tokens.begin()]);
    for (std::uint32_t entry = 0; whole && entry < language_.network.entries.size(); ++entry) {
      for (std::size_t length = size; length <= word.size(); ++length) {
        const Word input(word.begin(), word.begin() + static_cast<std::ptrdiff_t>(length));
        const Chart* chart = workbench_.parser().parse({input}, Start::of_entry(language_.network, entry), budget_);
        if (chart == nullptr || !chart->roots.empty()) return false;
        if (chart->read + 1 < length) break;
      }
    }
    return true;
  }

  std::optional<reports::Witness> lose(const Meeting& meeting, const Gluing& gluing) {
    const Word& word = meeting.sentence.word;
    const auto middle = word.begin() + static_cast<std::ptrdiff_t>(meeting.second);
    const Word before(word.begin(), middle);
    const Word after(middle, word.end());
    budget_.spend(32 * word.size());
    std::optional<WrittenText> front = workbench_.write(before);
    std::optional<WrittenText> back = workbench_.write(after);
    if (!front || !back || !front->text.ends_with(front->lexemes.back()) ||
        !back->text.starts_with(back->lexemes.front())) {
      return std::nullopt;
    }
    std::string stem = front->text.substr(0, front->text.size() - front->lexemes.back().size());
    if (stem.ends_with(' ') && reads_as(stem.substr(0, stem.size() - 1) + gluing.left_text, before)) stem.pop_back();
    const std::string head = stem + gluing.left_text;
    const std::string tail = gluing.right_text + back->text.substr(back->lexemes.front().size());
    // Each half must be its tokens. Where modes could make the second read differently alone, a blank must part them.
    const bool has_modes =
        std::ranges::any_of(grammar_.lexical->rules, [](const LexicalRule& rule) { return rule.mode != 0; });
    if (!(has_modes ? reads_as(head + " " + tail, word) : reads_as(head, before) && reads_as(tail, after)))
      return std::nullopt;
    if (!is_rejected(head + tail)) return std::nullopt;

    Start start = Start::of_entry(language_.network, meeting.sentence.entry);
    start.conditional_bodies = false;
    const std::optional<std::vector<Derivation>> trees = workbench_.trees(word, start, 2, budget_);
    if (!trees || trees->empty()) return std::nullopt;
    front->lexemes.back() = gluing.left_text;
    back->lexemes.front() = gluing.right_text;
    front->lexemes.insert(front->lexemes.end(), back->lexemes.begin(), back->lexemes.end());
    reports::Witness witness{
        .text = head + tail, .readings = {{.tree = workbench_.show(trees->front(), front->lexemes)}}, .lost = true};
    witness.tokens.emplace().reserve(word.size());
    for (const Symbol terminal : word) witness.tokens->push_back(workbench_.name_of(terminal));
    const RuleId rule = language_.network.rule_of_entry(language_.network.entries[meeting.sentence.entry]);
    if (grammar_.entry_points.size() > 1) witness.start = grammar_.rules[rule].name;
    if (workbench_.generated() != nullptr) witness.choice = {grammar_.conventions.generator.name};
    return witness;
  }

  [[nodiscard]] Finding describe(const Gluing& gluing, reports::Witness witness) const {
    const Habit habit = habit_of(gluing);
    const std::string& name = gluing.rule->name;
    Finding finding{
        .rule = "lost-input",
        .level = habit == Habit::Blank ? Level::Note : Level::Warning,
        .message = fmt::format(
            "the lexer does not cut `{0}{1}` into `{0}` and `{1}`, so the parser rejects input that the rules describe",
            gluing.left_text, gluing.right_text),
        .symbol = name,
        .location = context_.sources.locate(gluing.rule->range),
        .caption = "this makes a longer match",
        .witness = std::move(witness),
        .kind = "lexer",
        .causes = {"lost to the token " + name}};
    finding.help.emplace_back(habit == Habit::SignedNumber
                                  ? "take the sign out of the token, and let a parser rule put it before the number"
                              : habit == Habit::ClosingBrackets
                                  ? "remove the double token, and write two single ones where the parser wants it"
                                  : "users must keep the two apart, as with a blank");
    return finding;
  }

  /// A grammar may ask for the end of the input in more than one rule.
  static constexpr std::size_t kMostEnds = 4;

  const CheckContext& context_;
  const Grammar& grammar_;
  Workbench& workbench_;
  const Language& language_;
  Word terminals_;
  Budget& budget_;
};

}  // namespace

void report_lost_inputs(const CheckContext& context, Workbench& workbench, reports::FileReport& report) {
  if (!context.wants("lost-input") || !applies_to(context.grammar) || !workbench.language().can_parse()) return;
  Budget budget = context.budget(kStepsForGluedTokens);
  bool finished = true;
  try {
    LostInputs(context, workbench, budget).find(report.findings);
  } catch (const JobError&) {
    finished = false;
  }
  report.steps += budget.used();
  if (finished && !budget.exhausted()) return;
  Finding& doubt = report.findings.emplace_back(FindingParts(context).at(
      0, "undecided", reports::Level::Note, "the search for inputs that the lexer loses ran out of steps"));
  doubt.help = {"a higher `--effort` allows more"};
}

}  // namespace ambilint::longest_match
