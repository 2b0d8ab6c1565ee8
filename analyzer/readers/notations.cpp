#include "analyzer/readers/notations.h"

#include <fmt/format.h>

#include <algorithm>

#include "analyzer/readers/common/grammar_builder.h"
#include "analyzer/readers/notation_readers.h"
#include "analyzer/source/source.h"

namespace ambilint {
namespace {

/// With this many mistakes and little read, a file is taken to be of another kind.
constexpr std::size_t kMistakesOfAForeignFile = 5;

struct Notation {
  std::string_view name;
  ReadResult (*read)(std::span<const FileId>, Sources&, const ParserChoices&);
  std::vector<std::string_view> parser_choices;
};

template <Reader read>
ReadResult call(std::span<const FileId> files, Sources& sources, const ParserChoices& /*parser*/) {
  return read(files, sources);
}

/// No choice changes how a PEG's text is read.
template <Reader read>
ReadResult call_peg(std::span<const FileId> files, Sources& sources, const ParserChoices& parser) {
  ReadResult result = read(files, sources);
  if (parser.empty()) return result;
  PegTraits traits = result.grammar.peg ? *result.grammar.peg : PegTraits();
  traits.left_recursion_allowed = traits.left_recursion_allowed || parser.contains("left-recursive");
  traits.memoised = traits.memoised || parser.contains("memoised");
  result.grammar.peg = std::make_shared<PegTraits>(std::move(traits));
  return result;
}

std::vector<Notation> notations() {
  return {{"ebnf", call<read_ebnf>},
          {"syncon", call<read_syncon>},
          {"grouper", call<read_grouper>},
          {"bison", call<read_bison>},
          {"happy", call<read_happy>},
          {"lemon", call<read_lemon>},
          {"racc", call<read_racc>},
          {"jison", call<read_jison>},
          {"grmtools", call<read_grmtools>},
          {"antlr", call<read_antlr>},
          {"lark", read_lark, {"earley", "lalr"}},
          {"abnf", call<read_abnf>},
          {"abnf-peg", call_peg<read_abnf_peg>, {"memoised"}},
          {"w3c-ebnf", call<read_w3c_ebnf>},
          {"iso-ebnf", call<read_iso_ebnf>},
          {"wirth-ebnf", call<read_wirth_ebnf>},
          {"bnf", call<read_bnf>},
          {"peg", call_peg<read_peg>, {"left-recursive", "memoised"}},
          {"pest", call<read_pest>},
          {"peggy", call_peg<read_peggy>, {"memoised"}}};
}

ReadResult unreadable(FileId file, std::string message, const Sources& sources) {
  GrammarBuilder builder(sources);
  builder.syntax_error({{file, 0, 0}, std::move(message)});
  return std::move(builder).finish();
}

/// Other code pages cannot be told from Windows-1252, and what they misread shows as syntax errors.
void explain_encoding(ReadResult& result, const SourceFile& file) {
  const auto first = std::ranges::find(result.findings, "syntax-error", &reports::Finding::rule);
  if (first == result.findings.end() || file.binary || Decoder(file.bytes).encoding() != Encoding::Windows1252) return;
  first->help.emplace_back(
      "the file is not UTF-8, and was read as Windows-1252; convert it if it is in another code page");
}

}  // namespace

std::size_t count_findings(const ReadResult& result, std::string_view rule) {
  return std::ranges::count(result.findings, rule, &reports::Finding::rule);
}

std::size_t total_bytes(std::span<const FileId> files, const Sources& sources) {
  std::size_t bytes = 0;
  for (const FileId file : files) bytes += sources.file(file).text.size();
  return bytes;
}

ReadResult read_as(std::string_view name, std::span<const FileId> files, Sources& sources,
                   const ParserChoices& parser) {
  const std::vector<Notation> all = notations();
  const auto notation = std::ranges::find(all, name, &Notation::name);
  if (notation == all.end()) {
    throw JobError(fmt::format("unknown notation `{}`; the notations are {}", name, fmt::join(notation_names(), ", ")));
  }
  const auto binary = std::ranges::find_if(files, [&](FileId file) { return sources.file(file).binary; });
  ReadResult result;
  if (binary != files.end()) {
    result = unreadable(*binary, "expected a grammar, found binary data", sources);
  } else if (std::ranges::all_of(files, [&](FileId file) {
               return sources.file(file).text.find_first_not_of(" \t\n") == std::string::npos;
             })) {
    result = unreadable(files.front(), "expected a grammar, found an empty file", sources);
  } else {
    ParserChoices fitting = parser;
    std::erase_if(fitting,
                  [&](const std::string& choice) { return std::ranges::count(notation->parser_choices, choice) == 0; });
    result = notation->read(files, sources, fitting);
  }
  const Grammar& grammar = result.grammar;
  const bool no_rules = grammar.rules.empty() && grammar.kind != GrammarKind::Grouper;
  // A lexer's grammar, or a library of terminals, is whole without rules.
  if (no_rules && !result.incomplete && name != "antlr" && name != "lark") {
    result = unreadable(files.front(), "expected a grammar, found no rule", sources);
  }
  const bool mostly_unread = std::size_t{result.unread_bytes} * 5 > total_bytes(files, sources) * 4;
  result.foreign = result.foreign ||
                   (result.incomplete && result.grammar.rules.empty() && result.grammar.tokens.empty()) ||
                   (mostly_unread && count_findings(result, "syntax-error") >= kMistakesOfAForeignFile);
  result.notation = name;
  explain_encoding(result, sources.file(files.front()));
  return result;
}

std::vector<std::string_view> notation_names() {
  std::vector<std::string_view> names;
  for (const Notation& notation : notations()) names.push_back(notation.name);
  return names;
}

std::vector<std::string_view> parser_choice_names() {
  std::set<std::string_view> names;
  for (const Notation& notation : notations())
    names.insert(notation.parser_choices.begin(), notation.parser_choices.end());
  return {names.begin(), names.end()};
}

void require_choices(std::string_view notation, const ParserChoices& parser) {
  const std::vector<Notation> all = notations();
  const std::vector<std::string_view>& offered = std::ranges::find(all, notation, &Notation::name)->parser_choices;
  for (const std::string& choice : parser) {
    if (std::ranges::count(offered, choice) > 0) continue;
    throw JobError(fmt::format(
        "the notation {} has no parser `{}`; {}", notation, choice,
        offered.empty() ? "it takes no `--parser`" : fmt::format("it has {}", fmt::join(offered, " and "))));
  }
  if (parser.contains("earley") && parser.contains("lalr"))
    throw JobError("choose either the parser `earley` or `lalr`");
}

}  // namespace ambilint
