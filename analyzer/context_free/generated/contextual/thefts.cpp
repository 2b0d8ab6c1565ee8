#include "analyzer/context_free/generated/contextual/thefts.h"

#include <fmt/core.h>

#include <cctype>
#include <set>

#include "analyzer/context_free/findings/finding_parts.h"
#include "analyzer/context_free/generated/contextual/budgets.h"
#include "analyzer/context_free/generated/contextual/cut_search.h"
#include "analyzer/context_free/generated/contextual/framing.h"
#include "analyzer/context_free/generated/contextual/steered_parser.h"
#include "analyzer/context_free/generated/contextual/wording.h"

namespace ambilint {
namespace {

constexpr std::uint32_t kTriesOfATheft = 12;

enum class Reach { Same, Less, More };  ///< how much text the thief takes, beside the victim

struct TheftCause {
  lexing::PatternId victim;
  lexing::PatternId thief;
  Reach reach;
  auto operator<=>(const TheftCause&) const = default;
};

struct LostText {
  std::string text;
  std::uint32_t entry;
  Cut cut;
  Derivation tree;
  std::uint32_t place;
  std::string stretch;
  bool thief_fits;  ///< the rules allow it there too, and not only the merged lookaheads of the table
};

class TheftSearch {
 public:
  TheftSearch(Cutter& cutter, Budget& budget)
      : cutter_(cutter), language_(cutter.workbench().language()), budget_(budget), lexer_(cutter), framing_(cutter) {}

  void run() {
    const std::optional<lexing::PatternAutomata> dfas = cutter_.patterns().build_automata(budget_);
    if (!dfas) return;
    std::map<TheftCause, std::string> stretches;
    for (const auto& [first, second, texts] : rival_patterns(cutter_, *dfas, budget_)) {
      stretches.insert({{{first, second, Reach::Same}, texts.same},
                        {{second, first, Reach::Same}, texts.same},
                        {{first, second, Reach::Less}, texts.first_longer},
                        {{second, first, Reach::More}, texts.first_longer},
                        {{first, second, Reach::More}, texts.second_longer},
                        {{second, first, Reach::Less}, texts.second_longer}});
    }
    std::erase_if(stretches, [&](const auto& one) { return !is_worth_trying(one.first, one.second); });
    if (stretches.empty()) return;
    // The shortest way to what may follow a terminal can be one after which the victim may not, so each state of the
    // network gets its own way too.
    const Continuations continuations(language_, budget_);
    for (std::uint32_t state = 0; state < continuations.size() && !budget_.exhausted(); ++state) {
      try_after(continuations.way_to(state), stretches);
    }
    for (StateId state = 0; state < language_.network.states.size() && !budget_.exhausted(); ++state) {
      if (!language_.certain.used(state)) continue;
      const Context context = language_.certain.context_of(state, budget_);
      if (std::optional<Word> before = language_.certain.expand(context.before, budget_))
        try_after({context.entry, std::move(*before)}, stretches);
    }
  }

  [[nodiscard]] const std::map<TheftCause, LostText>& found() const { return found_; }

 private:
  /// Nobody expects two words without a blank between them to be read as two.
  [[nodiscard]] bool is_worth_trying(const TheftCause& cause, std::string_view stretch) const {
    const auto is_word = [](char byte) { return std::isalnum(byte & 0xFF) != 0 || byte == '_' || (byte & 0x80) != 0; };
    return !stretch.empty() && cutter_.terminal_of(cause.victim) != kNone &&
           !(cause.reach == Reach::More && std::ranges::all_of(stretch, is_word));
  }

  void try_after(const Context& way, const std::map<TheftCause, std::string>& stretches) {
    if (!ways_.insert({way.entry, way.before}).second || !budget_.spend(stretches.size()) || !follow(way)) return;
    std::vector<const std::pair<const TheftCause, std::string>*> stolen;
    for (const auto& one : stretches) {
      if (lexer_.machine().expects(cutter_.terminal_of(one.first.victim)) && is_stolen(one.first, one.second))
        stolen.push_back(&one);
    }
    for (const auto* one : stolen) try_at(way, one->first, one->second);
  }

  bool follow(const Context& way) {
    lexer_.machine().start(way.entry);
    return std::ranges::all_of(way.before, [&](Symbol terminal) { return shifts(terminal); });
  }
  bool shifts(Symbol terminal) { return lexer_.machine().feed(terminal, budget_) == LrMachine::Step::Shifted; }

  bool is_stolen(const TheftCause& cause, std::string_view stretch) {
    const Symbol thief = cutter_.terminal_of(cause.thief);
    const auto known = found_.find(cause);
    if ((known != found_.end() && (known->second.thief_fits || cause.reach != Reach::Same)) ||
        (thief != kNone && !lexer_.machine().expects(thief)) || !budget_.spend(stretch.size())) {
      return false;
    }
    const auto taken = lexer_.next(stretch, 0);
    return taken && taken->pattern == cause.thief;
  }

  void try_at(const Context& way, const TheftCause& cause, const std::string& stretch) {
    const Symbol victim = cutter_.terminal_of(cause.victim);
    const Symbol thief = cutter_.terminal_of(cause.thief);
    const bool thief_fits = thief == kNone || (follow(way) && shifts(thief));
    if ((found_.contains(cause) && !thief_fits) || !follow(way) || !shifts(victim)) return;
    if (++tries_[{cause, thief_fits}] > kTriesOfATheft) return;
    for (const auto& [text, begin] : framing_.around(way, stretch, victim, budget_)) {
      const SteeredLexer::Run run = lexer_.run(text, way.entry, budget_);
      if (run.end != LrMachine::Step::Rejected) continue;
      for (Cut& cut : cutter_.cuts({text, way.entry, {victim, begin}}, 1, budget_)) {
        const std::optional<Theft> theft = first_theft(run, cut);
        if (!theft || theft->thief != cause.thief || cut[theft->place].begin != begin) continue;
        // What the table would lose anyway is no fault of the lexer.
        if (lexer_.machine().run(way.entry, word_of(cut), budget_) != LrMachine::Step::Accepted) continue;
        Derivation tree = lexer_.machine().tree();
        if (is_conditional(tree, language_.network)) continue;
        found_.insert_or_assign(
            cause, LostText{text, way.entry, std::move(cut), std::move(tree), theft->place, stretch, thief_fits});
        return;
      }
    }
  }

  Cutter& cutter_;
  const Language& language_;
  Budget& budget_;
  SteeredLexer lexer_;
  Framing framing_;
  std::set<std::pair<std::uint32_t, Word>> ways_;
  std::map<std::pair<TheftCause, bool>, std::uint32_t> tries_;
  std::map<TheftCause, LostText> found_;
};

bool is_reserved_word(const TheftCause& cause, const LostText& lost, Cutter& cutter) {
  return cause.reach == Reach::Same && lost.thief_fits && !cutter.patterns().rule(cause.thief).keyword.empty() &&
         cutter.patterns().rule(cause.victim).keyword.empty();
}

/// Users expect the longest match, except where it takes a sign into a number or joins two closing brackets.
bool needs_only_a_blank(const TheftCause& cause, const LostText& lost, Cutter& cutter) {
  const std::string& victim = cutter.patterns().rule(cause.victim).keyword;
  const bool is_sign = (victim == "-" || victim == "+") && std::isdigit(lost.stretch.back() & 0xFF) != 0;
  return cause.reach == Reach::More && !is_sign && lost.stretch.find_first_not_of(">)]}") != std::string::npos;
}

reports::Finding theft_finding(const TheftCause& cause, const LostText& lost, const CheckContext& context,
                               Cutter& cutter) {
  const std::string thief = pattern_title(cutter, cause.thief);
  const std::string victim = pattern_title(cutter, cause.victim);
  const std::string text = shown_text(lost.stretch);
  const bool is_idiom = is_reserved_word(cause, lost, cutter) || needs_only_a_blank(cause, lost, cutter);
  reports::Finding finding =
      FindingParts(context).at(production_reading(lost.tree, lost.place, context.grammar), "lost-input",
                               is_idiom ? reports::Level::Note : reports::Level::Warning,
                               fmt::format("Lark's lexer takes {}{} for {}, where the rules need {}{}",
                                           cause.reach == Reach::Less ? "the beginning of " : "", text, thief, victim,
                                           cause.reach == Reach::More ? " first" : ""));
  finding.kind = "lexer";
  finding.caption = "this needs " + victim;
  finding.related.push_back(
      {"this is taken instead", context.sources.locate(cutter.patterns().rule(cause.thief).range)});
  finding.witness =
      witness_of_cuts(context, cutter.workbench(), {lost.text, lost.entry}, {&lost.cut, 1}, {&lost.tree, 1});
  finding.causes = {fmt::format("lexer: {} takes {}{}", thief,
                                cause.reach == Reach::Same   ? ""
                                : cause.reach == Reach::Less ? "part of "
                                                             : "more than ",
                                victim)};
  if (!lost.thief_fits) {
    finding.notes.push_back(
        thief + " cannot stand here, but the lexer tries it since it can follow the same terminal elsewhere");
  }
  if (cause.reach == Reach::More) {
    finding.help.push_back(fmt::format("let a rule join the parts of {}, or write a blank between them", thief));
  } else if (cause.reach == Reach::Same && !cutter.patterns().rule(cause.thief).keyword.empty()) {
    finding.help.push_back(
        fmt::format("if {} is not meant to be reserved, allow {} beside {} here", text, thief, victim));
  } else {
    finding.help.push_back(
        fmt::format("the first terminal that matches wins; give {} a higher priority, or keep {} from matching here",
                    victim, thief));
  }
  return finding;
}

}  // namespace

void check_thefts(const CheckContext& context, Workbench& workbench, reports::FileReport& report) {
  if (!context.wants("lost-input")) return;
  Cutter cutter(workbench);
  Budget budget = context.budget(kStepsForThefts);
  bool out_of_steps = false;
  try {
    TheftSearch search(cutter, budget);
    search.run();
    // The reserved words of one pattern make one finding.
    std::map<std::pair<lexing::PatternId, bool>, std::pair<std::size_t, std::vector<std::string>>> reserved;
    for (const auto& [cause, lost] : search.found()) {
      reports::Finding finding = theft_finding(cause, lost, context, cutter);
      if (is_reserved_word(cause, lost, cutter)) {
        const bool known = context.options.known_causes.contains(finding.causes[0]);
        const auto [group, is_new] = reserved.insert({{cause.victim, known}, {report.findings.size(), {}}});
        if (!is_new) {
          report.findings[group->second.first].causes.push_back(finding.causes[0]);
          group->second.second.push_back(pattern_title(cutter, cause.thief));
          continue;
        }
      }
      report.findings.push_back(std::move(finding));
    }
    for (const auto& [key, group] : reserved) {
      std::ranges::sort(report.findings[group.first].causes);
      if (!group.second.empty()) report.findings[group.first].notes.push_back(same_happens_with(group.second));
    }
  } catch (const JobError&) {
    out_of_steps = true;
  }
  report.steps += budget.used();
  if (!out_of_steps && !budget.exhausted()) return;
  report.findings.push_back(FindingParts(context).at(
      0, "undecided", reports::Level::Note,
      "the search for inputs that the lexer loses ran out of steps; a higher `--effort` allows more"));
  report.findings.back().causes = {"lexer"};
}

}  // namespace ambilint
