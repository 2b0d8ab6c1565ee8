#include "analyzer/commands/compare/side.h"

#include "analyzer/commands/compare/budgets.h"
#include "analyzer/commands/compare/loosened.h"
#include "analyzer/grouper/grouper.h"

namespace ambilint::comparison {
namespace {

Grammar lowered_if_grouper(const CheckContext& context) {
  if (context.grammar.kind != GrammarKind::Grouper) return context.grammar;
  Budget budget = context.budget(kStepsToLower);
  return grouper::lower(*context.grammar.grouper, budget).value_or(Grammar());
}

bool grouper_agrees(const CheckContext& context, const Run& run) {
  try {
    return parse_grouper(context, run.text, "").accepted == run.accepts();
  } catch (const JobError&) {
    return false;
  }
}

/// ANTLR's reader gives such a token its name as an alias, though the real lexer reads that text as something else.
bool has_token_left_to_code(const Run& run, const Grammar& grammar) {
  if (run.trees.empty() || !grammar.lexical || grammar.conventions.generator.method != Generator::Method::FirstViable)
    return false;
  return std::ranges::any_of(run.trees.front().nodes, [&](const Outline::Node& node) {
    return std::ranges::any_of(grammar.lexical->aliases, [&](const TokenAlias& alias) {
      return alias.token == node.token && alias.text == node.bytes.in(run.text);
    });
  });
}

/// Such a part may match what the model rejects, and the token that stands for prose is no real text.
bool rests_on_what_is_not_modelled(const Run& run, const Grammar& grammar) {
  return std::ranges::any_of(grammar.unsupported, [&](const Unsupported& part) {
    const auto stands_for_it = [&](const Outline::Node& node) {
      return node.token != kNone && grammar.tokens[node.token].range == part.range;
    };
    return part.weakens_proofs &&
           (run.rejects() || (!run.trees.empty() && std::ranges::any_of(run.trees.front().nodes, stands_for_it)));
  });
}

}  // namespace

Side::Side(const CheckContext& given, const Grammar& other)
    : given_(given),
      grammar_(lowered_if_grouper(given)),
      context_{grammar_, given.sources, given.options, given.deadline} {
  if (grammar_.entry_points.empty()) return;
  for (RuleId rule = 0; rule < grammar_.rules.size(); ++rule) {
    if (grammar_.rules[rule].origin == kNone && !grammar_.rules[rule].helper)
      rules_.emplace(grammar_.rules[rule].name, rule);
  }
  add_entries_of(other);
  if (is_peg()) {
    loose_ = loosened(grammar_);
    peg_.emplace(context_);
    for (ProductionId id = 0; id < grammar_.productions.size(); ++id) {
      const ProductionId origin = grammar_.origin_of(id);
      productions_.emplace(std::pair(rule_name(id), grammar_.productions[origin].label), origin);
    }
  }
  const CheckContext prepared_context{is_peg() ? loose_ : grammar_, given.sources, given.options, given.deadline};
  const bool is_lr = grammar_.conventions.generator.is_lr();
  Prepared prepared = prepare(prepared_context, is_lr ? LrTableUse::Always : LrTableUse::OnlyForPrecedence);
  steps_ = prepared.steps;
  if (!prepared.language || (is_lr && !prepared.language->table)) return;
  language_ = std::move(prepared.language);
  runner_.emplace(prepared_context, *language_);
  index_entries();
}

void Side::add_entries_of(const Grammar& other) {
  const auto starts_anywhere = [](const Grammar& grammar) {
    return grammar.conventions.generator.method == Generator::Method::FirstViable;
  };
  if (!starts_anywhere(grammar_) || !starts_anywhere(other)) return;
  for (const RuleId theirs : other.entry_points) {
    const RuleId rule = rule_named(other.rules[theirs].name);
    const auto is_it = [&](RuleId entry) { return grammar_.origin_of_rule(entry) == rule; };
    if (rule != kNone && std::ranges::none_of(grammar_.entry_points, is_it)) grammar_.entry_points.push_back(rule);
  }
}

void Side::index_entries() {
  const Network& network = language_->network;
  for (const RuleId rule : grammar_.entry_points) {
    const auto found =
        std::ranges::find(network.entries, rule, [&](BodyId body) { return network.rule_of_entry(body); });
    network_entries_.push_back(found == network.entries.end() ? kNone : found - network.entries.begin());
  }
}

const std::string& Side::entry_name(std::uint32_t entry) const {
  return grammar_.rules[grammar_.entry_points[entry]].name;
}

std::uint32_t Side::entry_of(std::uint32_t network_entry) const {
  return std::ranges::find(network_entries_, network_entry) - network_entries_.begin();
}

RuleId Side::rule_named(const std::string& name) const {
  const auto found = rules_.find(name);
  return found == rules_.end() ? kNone : found->second;
}

Run Side::run(std::string text, std::uint32_t entry, bool careful, Budget& budget) {
  Run result{.text = std::move(text)};
  BudgetShare share(budget, context_.budget(kStepsPerRun).left());
  if (peg_) {
    PegRunner::Run run = peg_->run(result.text, entry, careful, share);
    if (run.accepts) result.outcome = *run.accepts ? Outcome::Accepts : Outcome::Rejects;
    if (result.accepts()) result.trees.push_back(outline_of(std::move(run.tree), productions_, result.text));
    result.error_offset = run.error_offset;
    result.is_conditional = run.is_conditional;
  } else if (network_entries_[entry] == kNone) {
    result.outcome = Outcome::Rejects;
  } else {
    TextRun run = runner_->run(result.text, network_entries_[entry], careful, share);
    result.outcome = run.outcome;
    result.error_offset = run.error_offset;
    result.cause = std::move(run.cause);
    for (const TextRun::Reading& reading : run.readings)
      result.trees.push_back(outline_of(reading, workbench(), result.text));
    result.is_conditional = has_token_left_to_code(result, grammar_) || rests_on_what_is_not_modelled(result, grammar_);
  }
  if (careful && given_.grammar.kind == GrammarKind::Grouper && !grouper_agrees(given_, result)) return {};
  return result;
}

}  // namespace ambilint::comparison
