#include "analyzer/context_free/generated/contextual/cut_findings.h"

#include <fmt/core.h>

#include "analyzer/context_free/findings/finding_parts.h"
#include "analyzer/context_free/generated/contextual/budgets.h"
#include "analyzer/context_free/generated/contextual/dynamic_parser.h"
#include "analyzer/context_free/generated/contextual/two_cuts.h"
#include "analyzer/context_free/generated/contextual/wording.h"

namespace ambilint {
namespace {

class CutFindings {
 public:
  CutFindings(const CheckContext& context, Workbench& workbench)
      : context_(context),
        grammar_(context.grammar),
        workbench_(workbench),
        parts_(context),
        rules_(workbench.language().network.terminals.size()) {
    const std::vector<Symbol> terminals = terminals_of_tokens(workbench.language());
    for (const LexicalRule& rule : grammar_.lexical->rules) {
      if (rule.token != kNone) rules_[terminals[rule.token]] = &rule;
    }
  }

  /// The keywords that one pattern competes with in one way make one finding.
  std::vector<reports::Finding> describe(std::vector<TwoCuts> examples) {
    std::ranges::stable_sort(examples, {},
                             [](const TwoCuts& example) { return example.cuts[0].size() + example.cuts[1].size(); });
    std::map<std::tuple<Symbol, Symbol, std::string, reports::Level, bool>, std::size_t> groups;
    std::vector<reports::Finding> findings;
    std::vector<std::vector<std::string>> others;
    for (const TwoCuts& example : examples) {
      reports::Finding finding = finding_for(example);
      auto [pattern, keyword] = rivals_in(example);
      if (is_keyword(pattern) != is_keyword(keyword) ? is_keyword(pattern) : keyword < pattern)
        std::swap(pattern, keyword);
      const bool one_of_many = is_keyword(keyword) && !is_keyword(pattern);
      const bool known = context_.options.known_causes.contains(finding.causes[0]);
      const auto [group, is_new] = groups.try_emplace(
          {pattern, one_of_many ? kEndOfInput : keyword, finding.kind, finding.level, known}, findings.size());
      if (is_new) {
        findings.push_back(std::move(finding));
        others.emplace_back();
        continue;
      }
      findings[group->second].causes.push_back(finding.causes[0]);
      others[group->second].push_back(name(keyword));
    }
    for (std::size_t at = 0; at < findings.size(); ++at) {
      std::ranges::sort(findings[at].causes);
      if (!others[at].empty()) findings[at].notes.push_back(same_happens_with(std::move(others[at])));
    }
    return findings;
  }

 private:
  [[nodiscard]] bool is_keyword(Symbol terminal) const {
    return terminal != kNone && rules_[terminal] != nullptr &&
           (rules_[terminal]->pattern.literal || !rules_[terminal]->keyword.empty());
  }
  [[nodiscard]] std::string name(Symbol terminal) const { return terminal_title(workbench_, terminal); }

  [[nodiscard]] std::int64_t priority_of(const Derivation& tree) const {
    std::int64_t sum = 0;
    for (const Derivation::Node& node : tree.nodes) {
      if (!node.is_leaf()) sum += grammar_.productions[node.production].priority;
      if (node.is_leaf() && rules_[node.symbol] != nullptr) sum += rules_[node.symbol]->priority;
    }
    return sum;
  }

  /// The reading that an author expects: the longer terminal, or else the keyword. None if there is no telling.
  [[nodiscard]] std::optional<std::size_t> expected_side(const TwoCuts& example) const {
    const auto [first, second] = rivals_in(example);
    if (second == kNone) return std::nullopt;
    const std::uint32_t first_end = example.cuts[0][example.place].end;
    const std::uint32_t second_end = example.cuts[1][example.place].end;
    if (first_end != second_end) return first_end > second_end ? 0 : 1;
    if (is_keyword(first) != is_keyword(second)) return is_keyword(first) ? 0 : 1;
    return std::nullopt;
  }

  /// Whether the parser's tree, which may be a third, has the piece of that side.
  [[nodiscard]] static bool parser_takes(const reports::Witness& witness, std::size_t side, std::uint32_t place) {
    if (!witness.choice || !witness.choice->chosen) return false;
    const auto leaf = [&](std::size_t reading) {
      std::uint32_t position = 0;
      for (const reports::TreeNode& node : witness.readings[reading].tree) {
        if (node.rule.empty() && position++ == place) return node;
      }
      return reports::TreeNode();
    };
    return leaf(*witness.choice->chosen) == leaf(side);
  }

  reports::Finding finding_for(const TwoCuts& example) {
    const auto [first, second] = rivals_in(example);
    const Piece piece = example.cuts[0][example.place];
    const std::uint32_t other_end = second == kNone ? piece.end : example.cuts[1][example.place].end;
    const std::string text =
        shown_text(std::string_view(example.text).substr(piece.begin, std::max(piece.end, other_end) - piece.begin));
    const std::size_t side = expected_side(example).value_or(0);
    const Symbol own = side == 0 ? first : second;
    const Symbol rival = side == 0 ? second : first;
    reports::Finding finding = parts_.at(production_reading(example.trees[side], example.place, grammar_), "ambiguity",
                                         grammar_.conventions.ambiguity, "");
    const bool by_priority = grammar_.conventions.generator.method == Generator::Method::Earley;
    if (second == kNone) {
      finding.kind = "ignored-token";
      finding.message = fmt::format("{} can be read as {}, or its beginning can be ignored", text, name(own));
      finding.help.push_back(fmt::format("let {} and what is ignored begin with different characters", name(own)));
    } else if (piece.end == other_end) {
      finding.kind = "token-overlap";
      finding.message = fmt::format("{} can be read as {} or as {}", text, name(own), name(rival));
      finding.help.push_back(fmt::format("say which wins with a {}, or keep {} from matching {}",
                                         by_priority ? "priority" : "preference", name(rival), text));
    } else {
      finding.kind = "token-split";
      finding.message = fmt::format("{} can be read as one {}, or cut after {}", text, name(own), name(rival));
      finding.help.push_back(fmt::format(
          "say which wins with a priority, or end {} with a look-ahead that refuses the rest", name(rival)));
    }
    finding.caption = fmt::format("reading {} uses this", side + 1);
    if (second != kNone) {
      parts_.relate(finding, production_reading(example.trees[1 - side], example.place, grammar_),
                    fmt::format("reading {} uses this", 2 - side));
    }
    finding.causes = {"cut: " + std::min(name(first), name(second)) + " <> " + std::max(name(first), name(second))};
    finding.witness = witness_of_cuts(context_, workbench_, {example.text, example.entry}, example.cuts, example.trees);
    const bool post_lexer = by_priority && needs_post_lexer(grammar_);
    if (post_lexer) {
      finding.notes.emplace_back(
          "a post-lexer makes Lark use a lexer that cuts each text in one way; `--parser lalr` checks that");
    }
    const bool as_expected = expected_side(example) && parser_takes(*finding.witness, side, example.place);
    const bool same_terminals = word_of(example.cuts[0]) == word_of(example.cuts[1]);
    // Lark leaves such a terminal out of its trees, as it does ignored text.
    const bool unseen = second == kNone && workbench_.name_of(first).starts_with('_');
    if (post_lexer || unseen || as_expected || same_terminals ||
        priority_of(example.trees[0]) != priority_of(example.trees[1])) {
      finding.level = reports::Level::Note;
    }
    return finding;
  }

  const CheckContext& context_;
  const Grammar& grammar_;
  Workbench& workbench_;
  FindingParts parts_;
  std::vector<const LexicalRule*> rules_;  ///< by terminal
};

reports::Finding undecided_cuts(const CheckContext& context, const CutVerdict& verdict, Cutter& cutter) {
  reports::Finding finding = FindingParts(context).at(0, "undecided", reports::Level::Note,
                                                      "the search for texts that can be cut into terminals in two ways "
                                                      "ran out of steps; a higher `--effort` allows more");
  finding.causes = {"cuts"};
  if (verdict.out_of_steps || !verdict.doubt) return finding;
  finding.message =
      fmt::format("it is not known whether a text can be cut in two ways where both {} and {} match, as in {}",
                  pattern_title(cutter, verdict.doubt->first), pattern_title(cutter, verdict.doubt->second),
                  shown_text(verdict.doubt->stretch));
  finding.location = context.sources.locate(cutter.patterns().rule(verdict.doubt->first).range);
  finding.symbol = cutter.patterns().rule(verdict.doubt->first).name;
  return finding;
}

}  // namespace

void check_cuts(const CheckContext& context, Workbench& workbench, reports::FileReport& report) {
  const bool asked = context.wants("ambiguity") || context.wants("undecided") || context.wants("lookahead-conflict") ||
                     std::ranges::count(report.properties, reports::Verdict::Proved, &reports::Property::verdict) > 0 ||
                     context.requires_proof_of("unambiguous");
  if (!asked || workbench.language().network.entries.empty()) return;
  Cutter cutter(workbench);
  Budget budget = context.budget(kStepsForCuts);
  const CutVerdict verdict = find_two_cuts(cutter, budget);
  report.steps += budget.used();
  if (verdict.examples.empty() && !verdict.doubt && !verdict.out_of_steps) return;
  std::ranges::move(CutFindings(context, workbench).describe(verdict.examples), std::back_inserter(report.findings));
  reports::Finding undecided = undecided_cuts(context, verdict, cutter);
  bool lost_a_proof = false;
  for (reports::Property& property : report.properties) {
    if (property.name == "unambiguous" && !verdict.examples.empty()) {
      if (property.verdict != reports::Verdict::Refuted)
        property = {property.name, reports::Verdict::Refuted, "cut-search"};
    } else if (property.verdict == reports::Verdict::Proved) {
      lost_a_proof = verdict.examples.empty();
      property = {property.name, reports::Verdict::Unknown, "none",
                  "it holds for strings of tokens, but " +
                      (lost_a_proof ? undecided.message : "a text can be cut in two ways")};
    }
  }
  if (lost_a_proof || verdict.out_of_steps) report.findings.push_back(std::move(undecided));
}

}  // namespace ambilint
