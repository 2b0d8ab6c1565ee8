#include "analyzer/readers/read.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "analyzer/grammar/rule_graph.h"
#include "analyzer/readers/grammar_builder.h"
#include "analyzer/readers/readers.h"
#include "analyzer/source/limits.h"

namespace ambilint {
namespace {

struct Notation {
  std::string_view name;
  ReadResult (*read)(std::span<const FileId>, Sources&);
};

std::vector<Notation> notations() {
  return {{"ebnf", read_ebnf},
          {"syncon", read_syncon},
          {"grouper", read_grouper},
          {"bison", read_bison},
          {"antlr", read_antlr},
          {"lark", read_lark},
          {"abnf", read_abnf},
          {"abnf-peg", read_abnf_peg},
          {"w3c-ebnf", read_w3c_ebnf},
          {"iso-ebnf", read_iso_ebnf},
          {"wirth-ebnf", read_wirth_ebnf},
          {"peg", read_peg},
          {"pest", read_pest},
          {"peggy", read_peggy}};
}

using Names = std::vector<std::string_view>;

/// The notations that a file of this name may be in, likeliest first.
Names notations_by_extension(std::string_view path) {
  static const std::vector<std::pair<Names, Names>> table = {
      {{".ebnf"}, {"ebnf", "w3c-ebnf", "iso-ebnf", "wirth-ebnf"}},
      {{".bnf"}, {"ebnf", "w3c-ebnf", "iso-ebnf", "wirth-ebnf", "abnf"}},
      {{".isoebnf", ".iso-ebnf"}, {"iso-ebnf"}},
      {{".wsn"}, {"wirth-ebnf"}},
      {{".abnf"}, {"abnf"}},
      {{".syncon"}, {"syncon"}},
      {{".grouper.toml"}, {"grouper"}},
      {{".y", ".yy"}, {"bison"}},
      {{".g4"}, {"antlr"}},
      {{".lark"}, {"lark"}},
      {{".peg", ".leg"}, {"peg"}},
      {{".pegjs", ".peggy"}, {"peggy"}},
      {{".pest"}, {"pest"}}};
  std::string lower(path);
  for (char& letter : lower) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  for (const auto& [extensions, names] : table) {
    if (std::ranges::any_of(extensions, [&](std::string_view end) { return lower.ends_with(end); })) return names;
  }
  return {};
}

ReadResult read_as(std::string_view name, std::span<const FileId> files, Sources& sources) {
  const std::vector<Notation> all = notations();
  const auto notation = std::ranges::find(all, name, &Notation::name);
  if (notation == all.end()) {
    throw JobError(fmt::format("unknown notation `{}`; the notations are {}", name, fmt::join(notation_names(), ", ")));
  }
  ReadResult result = notation->read(files, sources);
  result.notation = name;
  return result;
}

std::vector<RuleId> named_rules(const Grammar& grammar, const std::vector<std::string>& names) {
  Names known;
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

}  // namespace

ReadResult read_grammar(const ReadRequest& request, Sources& sources) {
  if (request.paths.empty()) throw JobError("no grammar file was given");
  std::vector<FileId> files;
  for (const std::string& path : request.paths) {
    const FileId file = sources.load(path);
    if (std::ranges::find(files, file) == files.end()) files.push_back(file);
  }
  Names candidates = request.notation.empty() ? notations_by_extension(request.paths.front()) : Names{request.notation};
  if (candidates.empty()) throw JobError("cannot tell the notation; name it with --notation");
  ReadResult result = read_as(candidates.front(), files, sources);

  Grammar& grammar = result.grammar;
  if (!request.start.empty() && !result.incomplete) grammar.entry_points = named_rules(grammar, request.start);
  if (grammar.entry_points.empty()) grammar.entry_points = outermost_rules(grammar);
  if (result.written_productions == 0) {
    result.written_productions = std::ranges::count_if(grammar.productions, [&](const Production& production) {
      const Rule& rule = grammar.rules[production.rule];
      return !production.grouping && production.origin == kNone && !rule.helper &&
             !sources.is_built_in(production.range.file);
    });
  }
  return result;
}

std::vector<std::string_view> notation_names() {
  Names names;
  for (const Notation& notation : notations()) names.push_back(notation.name);
  return names;
}

bool has_grammar_extension(std::string_view path) { return !notations_by_extension(path).empty(); }

}  // namespace ambilint
