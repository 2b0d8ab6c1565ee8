#include "analyzer/commands/check/old_findings.h"

#include <algorithm>
#include <array>
#include <utility>

#include "analyzer/commands/check/check_run.h"
#include "analyzer/commands/commands.h"
#include "analyzer/peg/peg.h"

namespace ambilint {
namespace {

using reports::Finding;

/// One cause may be reported under any of these, as the search gets further with it.
constexpr std::array<std::string_view, 6> kConflicts = {
    "undecided",      "ambiguity",         "unresolvable-ambiguity",
    "prefix-capture", "greedy-repetition", "unreachable-alternative"};
/// These say that a conflict does no harm, so a record of one does not excuse it once it does.
constexpr std::array<std::string_view, 3> kHarmlessConflicts = {"resolvable-ambiguity", "overlapping-alternatives",
                                                                "lookahead-conflict"};

bool is_conflict(const std::string& rule) { return std::ranges::count(kConflicts, rule) > 0; }
bool is_harmless_conflict(const std::string& rule) { return std::ranges::count(kHarmlessConflicts, rule) > 0; }

bool excuses(const std::string& recorded_rule, const std::string& rule) {
  return recorded_rule == rule || (is_conflict(recorded_rule) && (is_conflict(rule) || is_harmless_conflict(rule)));
}

/// For these, what the parsers make of the witness is the whole fault.
constexpr std::array<std::string_view, 5> kShownByWitness = {"ambiguity", "resolvable-ambiguity",
                                                             "unresolvable-ambiguity", "lost-input", "prefix-capture"};

bool have_same_text(const Sources& first, const Sources& second) {
  if (first.size() != second.size()) return false;
  for (FileId id = 0; id < first.size(); ++id) {
    if (first.file(id).text != second.file(id).text) return false;
  }
  return true;
}

/// What a grammar makes of an input.
struct Standing {
  bool described = false;
  bool accepted = false;  ///< by the generated parser, if there is one
  std::size_t readings = 0;
  std::size_t unwritable = 0;

  [[nodiscard]] bool is_as_bad_as(const Standing& other) const {
    return described == other.described && accepted == other.accepted && readings >= other.readings &&
           unwritable >= other.unwritable;
  }
};

/// An empty `start` stands for the grammar's own entry points.
Standing standing_of(const CheckContext& given, const std::string& start, const std::string& text) {
  Grammar grammar = given.grammar;
  if (!start.empty()) {
    const auto rule = std::ranges::find_if(
        grammar.rules, [&](const Rule& one) { return one.name == start && one.origin == kNone && !one.helper; });
    if (rule == grammar.rules.end()) return {};
    grammar.entry_points = {static_cast<RuleId>(rule - grammar.rules.begin())};
  }
  const CheckContext context = {grammar, given.sources, given.options, given.deadline};
  const reports::ParseReport parsed = parse_input(context, text, "");
  return {
      .described = parsed.accepted || (grammar.kind == GrammarKind::Peg && peg_describes(context, text)),
      .accepted = parsed.choice ? parsed.choice->chosen.has_value() : parsed.accepted,
      .readings = parsed.readings.size(),
      .unwritable = static_cast<std::size_t>(std::ranges::count_if(parsed.readings, &reports::Reading::unwritable))};
}

std::size_t predicates_in(const Grammar& grammar, const std::string& rule) {
  return std::ranges::count_if(grammar.productions, [&](const Production& production) {
    return production.conditional && production.origin == kNone && grammar.rules[production.rule].name == rule;
  });
}

}  // namespace

bool can_be_recorded(const Finding& finding) {
  return finding.rule != "syntax-error" && finding.rule != "invalid-declaration";
}

OldFindings::OldFindings(const Past& past, const AnalysisRequest& request, const automata::Deadline* deadline)
    : past_(past), request_(request), deadline_(deadline), recorded_(past.recorded) {
  if (past.archive != nullptr) read_old_grammar();
}

void OldFindings::read_old_grammar() {
  old_request_ = {
      .read = request_.read, .groupings = request_.groupings, .options = request_.options, .archive = past_.archive};
  old_request_.read.paths = past_.paths;
  old_request_.read.parser_must_fit = false;
  old_request_.options.max_findings = UINT32_MAX;
  // Today's settings may name rules that it does not have.
  for (int attempt = 0; attempt < 2 && !old_; ++attempt) {
    try {
      old_ = std::make_shared<const LoadedGrammar>(old_request_);
      obstacle_ = obstacle_to_checks(old_->read).empty() ? "" : "it could not be read whole";
    } catch (const JobError& error) {
      obstacle_ = error.what();
      old_request_.read.start.clear();
      old_request_.groupings.clear();
    }
  }
}

void OldFindings::check_old_grammar() {
  recorded_.emplace();
  if (!old_) return;
  CheckRun run = run_checks(old_request_, old_, deadline_);
  std::vector<Finding>& findings = run.report.findings;
  const std::vector<Finding> unused =
      apply_suppressions(run.suppressions, old_request_.options.unwanted_rules, findings);
  findings.insert(findings.end(), unused.begin(), unused.end());
  for (const Finding& finding : findings)
    (*recorded_)[finding.rule].insert(finding.causes.begin(), finding.causes.end());
}

CheckContext OldFindings::context_of(const LoadedGrammar& loaded) const {
  return {loaded.read.grammar, loaded.sources, request_.options, deadline_};
}

void OldFindings::turn_to(std::shared_ptr<const LoadedGrammar> now) {
  now_ = std::move(now);
  is_same_text_ = old_ && have_same_text(old_->sources, now_->sources);
  translated_.clear();
  if (!recorded_ && is_same_text_) return;
  if (!recorded_) check_old_grammar();

  const bool can_compare = old_ && obstacle_.empty() && obstacle_to_checks(now_->read).empty();
  if (can_compare && !is_same_text_) {
    translation_ = CauseTranslation(context_of(*old_), context_of(*now_));
    has_fewer_suppressions_ = find_suppressions(now_->read.grammar, now_->sources).size() <
                              find_suppressions(old_->read.grammar, old_->sources).size();
  } else {
    translation_ =
        past_.archive == nullptr && !now_->read.incomplete ? CauseTranslation(context_of(*now_)) : CauseTranslation();
  }
  for (const auto& [rule, causes] : *recorded_) {
    CauseTranslation::Wordings& wordings = translated_[rule];
    for (const std::string& cause : causes) {
      for (const auto& [wording, is_exact] : translation_.translate(cause)) wordings[wording] |= is_exact;
    }
  }
}

CausesByRule OldFindings::causes() const {
  CausesByRule causes;
  for (const auto& [rule, wordings] : translated_) {
    for (const auto& [wording, is_exact] : wordings) causes[rule].insert(wording);
  }
  return causes;
}

OldFindings::Record OldFindings::record_of(const Finding& finding) const {
  Record weakest = Record::Sure;
  for (const std::string& cause : finding.causes) {
    Record best = Record::None;
    for (const auto& [rule, wordings] : translated_) {
      const auto found = wordings.find(cause);
      if (found == wordings.end() || !excuses(rule, finding.rule)) continue;
      // An edit may have made a fault of what was only open, or a worse one of a fault.
      const bool is_graver = rule != finding.rule && finding.rule != "undecided" && !is_harmless_conflict(finding.rule);
      best = std::max(best, found->second && !is_graver ? Record::Sure : Record::Doubtful);
    }
    weakest = std::min(weakest, best);
  }
  const bool has_new_party = std::ranges::any_of(
      finding.related, [&](const reports::Related& related) { return translation_.is_new(related.location); });
  return has_new_party ? std::min(weakest, Record::Doubtful) : weakest;
}

/// The search for such faults ran on the old grammar, had things to report, and was free to report this one.
bool OldFindings::may_have_been_missed(const Finding& finding) const {
  return !has_fewer_suppressions_ && std::ranges::count(kShownByWitness, finding.rule) > 0 &&
         std::ranges::any_of(translated_, [&](const auto& entry) { return excuses(entry.first, finding.rule); });
}

bool OldFindings::holds(const Finding& finding) const {
  if (!can_be_recorded(finding)) return false;
  if (!recorded_) return true;
  const Record record = record_of(finding);
  if (record == Record::Sure) return true;
  if (!old_ || is_same_text_ || !obstacle_.empty() || !obstacle_to_checks(now_->read).empty())
    return record != Record::None;
  if (record == Record::None && !may_have_been_missed(finding)) return false;
  if (finding.witness) return had_fault_on(*finding.witness).value_or(record != Record::None);
  const auto same_rule = translated_.find(finding.rule);
  return record != Record::None &&
         (finding.level == reports::Level::Note ||
          (same_rule != translated_.end() && same_rule->second.contains(finding.causes.front())));
}

/// `parse` takes every predicate to hold, so it does not show that one kept two readings apart.
bool OldFindings::needs_a_predicate_gone(const reports::Witness& witness) const {
  std::set<std::string> rules;
  for (const reports::Reading& reading : witness.readings) {
    for (const reports::TreeNode& node : reading.tree) rules.insert(node.rule);
  }
  return std::ranges::any_of(rules, [&](const std::string& rule) {
    return predicates_in(old_->read.grammar, translation_.old_name(rule)) > predicates_in(now_->read.grammar, rule);
  });
}

std::optional<bool> OldFindings::had_fault_on(const reports::Witness& witness) const {
  if (needs_a_predicate_gone(witness)) return false;
  // A token that has no pattern is written as its name.
  std::string renamed;
  for (std::size_t at = 0; at < witness.text.size();) {
    const std::size_t end = std::min(witness.text.find(' ', at), witness.text.size());
    const std::string word = witness.text.substr(at, end - at);
    const bool is_token_name = witness.tokens && std::ranges::count(*witness.tokens, word) > 0;
    renamed += (is_token_name ? translation_.old_name(word) : word) + witness.text.substr(end, 1);
    at = end + 1;
  }
  try {
    const Standing now = standing_of(context_of(*now_), witness.start, witness.text);
    const auto was_as_bad = [&](const std::string& text) {
      return standing_of(context_of(*old_), translation_.old_name(witness.start), text).is_as_bad_as(now);
    };
    // Where even today's rules do not describe it, the fault lies in the lexer, and two rejections say nothing.
    if (!now.described) return std::nullopt;
    return was_as_bad(renamed) || (renamed != witness.text && was_as_bad(witness.text));
  } catch (const JobError&) {
    return std::nullopt;
  }
}

}  // namespace ambilint
