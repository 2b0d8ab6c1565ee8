#include "analyzer/readers/notations.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <optional>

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
          {"antlr", call<read_antlr>},
          {"lark", read_lark, {"earley", "lalr"}},
          {"abnf", call<read_abnf>},
          {"abnf-peg", call_peg<read_abnf_peg>, {"memoised"}},
          {"w3c-ebnf", call<read_w3c_ebnf>},
          {"iso-ebnf", call<read_iso_ebnf>},
          {"wirth-ebnf", call<read_wirth_ebnf>},
          {"peg", call_peg<read_peg>, {"left-recursive", "memoised"}},
          {"pest", call<read_pest>},
          {"peggy", call_peg<read_peggy>, {"memoised"}}};
}

using NotationNames = std::vector<std::string_view>;

/// The notations that a file of this name may be in, likeliest first.
NotationNames notations_by_extension(std::string_view path) {
  static const std::vector<std::pair<NotationNames, NotationNames>> table = {
      {{".ebnf"}, {"ebnf", "w3c-ebnf", "iso-ebnf", "wirth-ebnf"}},
      {{".bnf"}, {"ebnf", "w3c-ebnf", "iso-ebnf", "wirth-ebnf", "abnf"}},
      {{".isoebnf", ".iso-ebnf"}, {"iso-ebnf"}},
      {{".wsn"}, {"wirth-ebnf"}},
      {{".abnf"}, {"abnf"}},
      {{".syncon"}, {"syncon"}},
      {{".grouper.toml"}, {"grouper"}},
      {{".y", ".yy", ".ypp", ".yxx"}, {"bison"}},
      {{".g4"}, {"antlr"}},
      {{".lark"}, {"lark"}},
      {{".peg"}, {"peg", "peggy"}},
      {{".leg"}, {"peg"}},
      {{".pegjs", ".peggy"}, {"peggy"}},
      {{".pest"}, {"pest"}}};
  std::string lower(path);
  for (char& letter : lower) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  for (const auto& [extensions, names] : table) {
    if (std::ranges::any_of(extensions, [&](std::string_view end) { return lower.ends_with(end); })) return names;
  }
  return {};
}

std::size_t count_findings(const ReadResult& result, std::string_view rule) {
  return std::ranges::count(result.findings, rule, &reports::Finding::rule);
}

std::size_t total_bytes(std::span<const FileId> files, const Sources& sources) {
  std::size_t bytes = 0;
  for (const FileId file : files) bytes += sources.file(file).text.size();
  return bytes;
}

ReadResult unreadable(FileId file, std::string message, const Sources& sources) {
  GrammarBuilder builder(sources);
  builder.syntax_error({{file, 0, 0}, std::move(message)});
  return std::move(builder).finish();
}

/// ISO and Wirth both read a file without sequences; each has its usual way to end a rule.
bool ends_rules_with_full_stops(const SourceFile& file) {
  std::ptrdiff_t balance = 0;
  char last = ' ';
  for (const char byte : file.text + '\n') {
    if (byte == '\n') balance += (last == '.' ? 1 : 0) - (last == ';' ? 1 : 0);
    if (byte != ' ' && byte != '\t') last = byte;
  }
  return balance > 0;
}

NotationNames candidates_for(const SourceFile& file) {
  NotationNames names = notations_by_extension(file.path);
  if (names.empty()) {
    // The readers that pass over most come last.
    names = {"ebnf",  "w3c-ebnf", "iso-ebnf", "wirth-ebnf", "abnf", "syncon", "antlr",
             "bison", "pest",     "peg",      "peggy",      "lark", "grouper"};
  }
  const auto iso = std::ranges::find(names, "iso-ebnf");
  if (names.size() > 1 && iso != names.end() && ends_rules_with_full_stops(file)) std::iter_swap(iso, iso + 1);
  return names;
}

struct Attempt {
  ReadResult result;
  std::size_t unread = 0;
  std::size_t undefined = 0;

  /// Ours wins a tie in what is read, whatever is undefined.
  [[nodiscard]] bool beats(const Attempt& earlier) const {
    if (unread != earlier.unread) return unread < earlier.unread;
    return earlier.result.notation != "ebnf" && undefined < earlier.undefined;
  }
};

Attempt attempt(std::string_view notation, std::span<const FileId> files, Sources& sources,
                const ParserChoices& parser) {
  Attempt made{.result = read_as(notation, files, sources, parser)};
  made.undefined = count_findings(made.result, "undefined-symbol");
  if (count_findings(made.result, "syntax-error") > 0) {
    const bool measured = made.result.unread_bytes > 0 && !made.result.grammar.rules.empty();
    made.unread = measured ? made.result.unread_bytes : total_bytes(files, sources);
  }
  return made;
}

/// A mistake may be ours, if the guess was wrong.
void explain_guess(ReadResult& result, const NotationNames& tried, bool in_doubt) {
  reports::Finding& first = *std::ranges::find(result.findings, "syntax-error", &reports::Finding::rule);
  const std::string text =
      fmt::format("read as {}, the best fit of {}; --notation names another", result.notation, fmt::join(tried, ", "));
  if (in_doubt) {
    first.message += fmt::format(" ({})", text);
  } else {
    first.help.push_back("the file was " + text);
  }
}

/// Other code pages cannot be told from Windows-1252, and what they misread shows as syntax errors.
void explain_encoding(ReadResult& result, const SourceFile& file) {
  const auto first = std::ranges::find(result.findings, "syntax-error", &reports::Finding::rule);
  if (first == result.findings.end() || file.binary || Decoder(file.bytes).encoding() != Encoding::Windows1252) return;
  first->help.emplace_back(
      "the file is not UTF-8, and was read as Windows-1252; convert it if it is in another code page");
}

}  // namespace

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

ReadResult read_guessing(std::span<const FileId> files, Sources& sources, const ParserChoices& parser) {
  const NotationNames candidates = candidates_for(sources.file(files.front()));
  if (candidates.size() == 1 || sources.file(files.front()).binary)
    return read_as(candidates.front(), files, sources, parser);
  std::optional<Attempt> best;
  std::optional<JobError> refusal;
  for (const std::string_view notation : candidates) {
    try {
      Attempt next = attempt(notation, files, sources, parser);
      if (next.unread == 0 && next.undefined == 0 && (!best || next.beats(*best))) return std::move(next.result);
      if (!best || next.beats(*best)) best = std::move(next);
    } catch (const JobError& error) {
      if (!best) throw;
      if (!refusal) refusal = error;
    }
  }
  if (best->unread == 0) return std::move(best->result);
  if (refusal) throw JobError(*refusal);
  explain_guess(best->result, candidates, best->unread * 4 > total_bytes(files, sources));
  return std::move(best->result);
}

std::vector<std::string_view> notation_names() {
  NotationNames names;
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

bool has_grammar_extension(std::string_view path) { return !notations_by_extension(path).empty(); }

}  // namespace ambilint
