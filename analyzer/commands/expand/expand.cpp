// `ambilint expand`: from a grammar to its strata, to layers, to a file; and what that file leaves out.
#include <fmt/core.h>

#include <set>

#include "analyzer/commands/budgets.h"
#include "analyzer/commands/commands.h"
#include "analyzer/commands/expand/lr_precedence.h"
#include "analyzer/commands/expand/parentheses.h"
#include "analyzer/commands/expand/writers.h"
#include "analyzer/context_free/context_free.h"
#include "analyzer/grouper/grouper.h"
#include "analyzer/source/source.h"

namespace ambilint::expansion {
namespace {

void require(bool within_budget) {
  if (!within_budget) {
    throw JobError(
        "the plain grammar outgrew its budget; `--start` with an inner rule asks for less, and `--effort` allows more");
  }
}

Grammar context_free_form(const Grammar& given, Budget& budget) {
  if (given.kind == GrammarKind::Peg) throw JobError("a PEG's choices are ordered, so no plain grammar says the same");
  std::optional<Grammar> grammar = given.kind == GrammarKind::Grouper ? grouper::lower(*given.grouper, budget) : given;
  require(grammar.has_value());
  // To Yacc, a grouping is a production like any other.
  for (Production& production : grammar->productions) production.grouping &= !given.conventions.generator.is_lr();
  return std::move(*grammar);
}

/// Where an entry point ends with the end of the input, and no rule uses it, that goes without saying.
void drop_final_ends(Strata& all, const Language& language) {
  std::vector<bool> used(all.terminal_count + all.strata.size());
  for (const Form& form : all.forms) {
    for (const automata::Dfa::State& state : form.dfa.states) {
      for (const Edge& edge : state.edges) used[edge.symbol] = true;
    }
  }
  const auto is_end = [&](Symbol symbol) {
    const TokenId token = symbol < all.terminal_count ? language.network.terminals[symbol].token : kNone;
    return token != kNone && language.grammar.tokens[token].end_of_input;
  };
  for (const std::uint32_t entry : all.entries) {
    if (used[all.terminal_count + entry]) continue;
    for (std::uint32_t& id : all.strata[entry].forms) {
      Form form = all.forms[id];
      const auto is_final = [&](const Edge& edge) {
        const std::vector<Edge>& further = all.forms[id].dfa.states[edge.target].edges;
        return is_end(edge.symbol) && all.forms[id].dfa.accepting(edge.target) &&
               std::ranges::all_of(further, is_end, &Edge::symbol);
      };
      for (automata::Dfa::State& state : form.dfa.states) {
        if (std::erase_if(state.edges, is_final) > 0) state.accepts = 0;
      }
      form.dfa = minimize(form.dfa);
      id = all.forms.size();
      all.forms.push_back(std::move(form));
    }
  }
}

Strata strata_of(const Language& language, bool keeps_error_token, Budget& budget) {
  Strata all = language.precedence() != nullptr ? strata_of_lr_precedence(language, budget)
                                                : strata_of_marks(language.grammar, language.network, budget);
  if (!language.groupings.pairs.empty()) all = with_parentheses_sunk(all, language, budget);
  require(!budget.exhausted());
  drop_final_ends(all, language);
  std::vector<bool> absent;
  absent.reserve(all.terminal_count);
  for (const Terminal& terminal : language.network.terminals)
    absent.push_back(terminal.in_no_input && !keeps_error_token);
  return simplified(std::move(all), language.grammar, absent, budget);
}

std::string notes_on(const Language& language) {
  const Grammar& grammar = language.grammar;
  std::set<std::string> left_out;
  for (const Unsupported& construct : grammar.unsupported) left_out.insert(construct.what);
  if (std::ranges::any_of(grammar.productions, &Production::takes_longest))
    left_out.insert("that some rules take the longest match");
  std::string notes = "// Written by `ambilint expand`.\n";
  for (const std::string& what : left_out) notes += fmt::format("// Left out: {}.\n", what.substr(0, what.find('\n')));
  if (!sinking_is_enough(language))
    notes += "// Where a pair of parentheses can belong to several nodes, one tree may now be several.\n";
  return notes;
}

std::string expand(const CheckContext& context, std::string_view notation) {
  if (notation != "ebnf" && notation != "bison")
    throw JobError(fmt::format("cannot write `{}`; there are ebnf and bison", notation));
  Budget budget = context.budget(kStepsToExpand);
  const Grammar grammar = context_free_form(context.grammar, budget);
  const Prepared prepared =
      prepare({grammar, context.sources, context.options, context.deadline}, LrTableUse::OnlyForPrecedence);
  require(prepared.language && prepared.language->can_parse());
  const Language& language = *prepared.language;
  Expansion expansion{grammar, language.network,
                      strata_of(language, notation == "bison" && grammar.conventions.generator.is_lr(), budget)};
  expansion.layers = layers_of(expansion.strata, grammar, budget);
  require(!budget.exhausted());
  if (expansion.strata.entries.empty()) throw JobError("the grammar accepts no input, so there is nothing to write");
  return notes_on(language) + (notation == "bison" ? write_bison(expansion) : write_ebnf(expansion, context.sources));
}

}  // namespace
}  // namespace ambilint::expansion

namespace ambilint {

std::string expand_grammar(const CheckContext& context, std::string_view notation) {
  return expansion::expand(context, notation);
}

}  // namespace ambilint
