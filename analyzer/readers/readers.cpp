#include "analyzer/readers/readers.h"

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/grammar/grammar.h"
#include "analyzer/readers/common/grammar_builder.h"
#include "analyzer/readers/cut_off_rules.h"
#include "analyzer/readers/document.h"
#include "analyzer/readers/notations.h"
#include "analyzer/source/source.h"

namespace ambilint {
namespace {

std::vector<RuleId> named_rules(const Grammar& grammar, const std::vector<std::string>& names) {
  std::vector<std::string_view> known;
  known.reserve(grammar.rules.size());
  for (const Rule& rule : grammar.rules)
    known.push_back(rule.origin == kNone && !rule.helper ? rule.name : std::string_view());
  std::vector<RuleId> rules;
  for (const std::string& name : names) {
    const RuleId rule = std::ranges::find(known, name) - known.begin();
    if (name.empty() || rule == known.size()) {
      const std::string_view closest = closest_name(name, known);
      throw JobError(fmt::format("there is no rule `{}` to start from{}", name,
                                 closest.empty() ? "" : fmt::format("; did you mean `{}`?", closest)));
    }
    if (std::ranges::find(rules, rule) == rules.end()) rules.push_back(rule);
  }
  return rules;
}

/// Builds often join a PEG from several files, since its tools have no imports.
void suggest_composing(ReadResult& result) {
  const auto first = std::ranges::find(result.findings, "undefined-symbol", &reports::Finding::rule);
  if (result.grammar.kind != GrammarKind::Peg || count_findings(result, "undefined-symbol") < 2) return;
  first->help.emplace_back("if this file is one part of a grammar, name all the parts with `--compose`");
}

}  // namespace

ReadResult read_grammar(const ReadRequest& request, Sources& sources) {
  if (request.paths.empty()) throw JobError("no grammar file was given");
  std::vector<FileId> files;
  std::vector<Unsupported> includes;
  for (const std::string& path : request.paths) {
    const FileId file = sources.load(path);
    if (std::ranges::find(files, file) != files.end()) continue;
    files.push_back(file);
    std::optional<std::string> grammar = grammar_in_document(path, sources.file(file).text);
    if (!grammar) continue;
    if (const std::optional<std::size_t> offset = first_include(sources.file(file).text)) {
      const auto at = static_cast<std::uint32_t>(*offset);
      includes.push_back({.range = {file, at, at},
                          .what = "an `include::` of another file",
                          .effect = "it may hold more of the grammar, so nothing is proved",
                          .weakens_proofs = true});
    }
    sources.mask(file, std::move(*grammar));
  }
  ReadResult result = request.notation.empty() ? read_guessing(files, sources, request.parser)
                                               : read_as(request.notation, files, sources, request.parser);
  if (request.parser_must_fit && !result.incomplete) require_choices(result.notation, request.parser);

  Grammar& grammar = result.grammar;
  grammar.unsupported.insert(grammar.unsupported.end(), includes.begin(), includes.end());
  if (!request.start.empty() && !result.incomplete) grammar.entry_points = named_rules(grammar, request.start);
  if (grammar.entry_points.empty()) grammar.entry_points = outermost_rules(grammar);
  suggest_composing(result);
  if (!result.incomplete) doubt_what_a_typo_cuts_off(result);
  // An LR generator's table is that of the rules as they are written.
  if (grammar.kind == GrammarKind::ContextFree && !grammar.conventions.generator.is_lr()) allow_further_ends(grammar);
  if (result.written_productions == 0) {
    result.written_productions = std::ranges::count_if(grammar.productions, [&](const Production& production) {
      const Rule& rule = grammar.rules[production.rule];
      return !production.grouping && production.origin == kNone && !rule.helper &&
             !sources.is_built_in(production.range.file);
    });
  }
  return result;
}

}  // namespace ambilint
