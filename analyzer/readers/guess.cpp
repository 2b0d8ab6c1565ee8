// The choice of a notation for a file, by its extension and then by which reader makes most of it.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <optional>

#include "analyzer/readers/bnf/heads.h"
#include "analyzer/readers/common/grammar_builder.h"
#include "analyzer/readers/notations.h"
#include "analyzer/readers/other_dialects.h"
#include "analyzer/readers/yacc/tools.h"

namespace ambilint {
namespace {

using NotationNames = std::vector<std::string_view>;

std::string lower_case_path(std::string_view path) {
  std::string lower(path);
  for (char& letter : lower) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return lower;
}

/// The notations that a file of this name may be in, likeliest first.
NotationNames notations_by_extension(std::string_view path) {
  static const std::vector<std::pair<NotationNames, NotationNames>> table = {
      {{".ebnf"}, {"ebnf", "w3c-ebnf", "iso-ebnf", "wirth-ebnf", "bnf"}},
      {{".bnf"}, {"ebnf", "w3c-ebnf", "iso-ebnf", "wirth-ebnf", "abnf", "bnf"}},
      {{".isoebnf", ".iso-ebnf"}, {"iso-ebnf"}},
      {{".wsn"}, {"wirth-ebnf"}},
      {{".abnf"}, {"abnf"}},
      {{".syncon"}, {"syncon"}},
      {{".grouper.toml"}, {"grouper"}},
      {{".y", ".yy", ".ypp", ".yxx"}, {"bison"}},
      {{".jison"}, {"jison"}},
      {{".lemon"}, {"lemon"}},
      {{".racc", ".ry"}, {"racc"}},
      {{".g4"}, {"antlr"}},
      {{".lark"}, {"lark"}},
      {{".peg"}, {"peg", "peggy"}},
      {{".leg"}, {"peg"}},
      {{".pegjs", ".peggy"}, {"peggy"}},
      {{".pest"}, {"pest"}}};
  const std::string lower = lower_case_path(path);
  for (const auto& [extensions, names] : table) {
    if (std::ranges::any_of(extensions, [&](std::string_view end) { return lower.ends_with(end); })) return names;
  }
  return {};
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

/// Whether the first line of some rule has a `[` that is followed by a rule's name.
bool has_options_in_brackets(std::string_view text) {
  const bnf::Heads heads = bnf::heads_of(text);
  if (heads.sign != "::=") return false;
  bool in_rule = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text.substr(at).starts_with("::=")) in_rule = true;
    if (text.substr(at).starts_with("/*")) at = std::min(text.find("*/", at), text.size() - 1);
    if (text[at] == '\n' || text.substr(at).starts_with("//") || text.substr(at).starts_with("# ")) in_rule = false;
    if (!in_rule || text[at] != '[' || text[at - 1] != ' ') continue;
    const std::size_t first = text.find_first_not_of(' ', at + 1);
    if (first != std::string_view::npos && bnf::end_of_word(text, first) > first + 1 &&
        bnf::opens_an_option(text, at, heads))
      return true;
  }
  return false;
}

NotationNames candidates_for(const SourceFile& file) {
  NotationNames names = notations_by_extension(file.path);
  if (names == NotationNames{"bison"}) return {yacc::tool_of(file.text)};
  if (names.empty()) {
    // The readers that pass over most come last.
    names = {"ebnf",  "w3c-ebnf", "iso-ebnf", "wirth-ebnf", "abnf", "syncon",  "antlr",
             "bison", "pest",     "peg",      "peggy",      "lark", "grouper", "bnf"};
  }
  // The W3C's reader would take `[ rest ]` for a class of characters.
  if (std::ranges::count(names, "bnf") > 0 && has_options_in_brackets(file.text)) std::erase(names, "w3c-ebnf");
  const auto iso = std::ranges::find(names, "iso-ebnf");
  if (names.size() > 1 && iso != names.end() && ends_rules_with_full_stops(file)) std::iter_swap(iso, iso + 1);
  return names;
}

/// Its mistakes are then to be mended, and not read as something else.
bool is_meant_as_ours(const ReadResult& result, const SourceFile& file) {
  const auto has = [&](std::string_view directive) {
    return file.text.starts_with(directive.substr(1)) || file.text.find(directive) != std::string::npos;
  };
  return result.notation == "ebnf" &&
         std::ranges::any_of(NotationNames{"\n%start", "\n%token", "\n%skip", "\n%grouping", "\n%left", "\n%right",
                                           "\n%precedence", "\n%import"},
                             has);
}

std::string right_form_of(const ReadResult& ours) {
  const auto first = std::ranges::find(ours.findings, "syntax-error", &reports::Finding::rule);
  return first == ours.findings.end() || first->help.empty() ? "" : first->help.front();
}

/// The file may be a newcomer's first try at our notation.
void add_our_form(ReadResult& guessed, const std::string& right_form) {
  const auto note = std::ranges::find(guessed.findings, "guessed-notation", &reports::Finding::rule);
  if (note != guessed.findings.end() && !right_form.empty())
    note->help.push_back("if this is meant as ambilint's own EBNF, " + right_form);
}

/// One message for a file that is in a dialect that we do not read, in place of a flood.
ReadResult with_dialect_named(ReadResult result, std::span<const FileId> files, const Sources& sources) {
  const std::size_t mistakes = count_findings(result, "syntax-error");
  if (mistakes == 0 && result.notation != "bnf") return result;
  // A slip in a file that is ours to read must not send its author to another tool.
  const bool is_far_off = mistakes > 2 || std::size_t{result.unread_bytes} * 5 > total_bytes(files, sources);
  const bool has_own_extension =
      std::ranges::count(NotationNames{"antlr", "lark", "pest", "syncon", "grouper"}, result.notation) > 0;
  const std::optional<OtherDialect> other =
      has_own_extension ? std::nullopt : other_dialect_of(sources.file(files.front()).text, is_far_off);
  if (other) {
    const auto begin = static_cast<std::uint32_t>(other->offset);
    GrammarBuilder builder(sources);
    builder.syntax_error({{files.front(), begin, static_cast<std::uint32_t>(begin + other->sign.size())},
                          fmt::format("this looks like a grammar for {}, which ambilint does not read", other->name),
                          "`exclude` in ambilint.toml leaves it out; `--notation` names a reader if this is wrong"});
    ReadResult named = std::move(builder).finish();
    named.notation = result.notation;
    named.foreign = true;
    named.other_dialect = other->name;
    return named;
  }
  if (mistakes > 1 && std::size_t{result.unread_bytes} * 2 > total_bytes(files, sources) &&
      result.grammar.rules.empty()) {
    const reports::Finding first = *std::ranges::find(result.findings, "syntax-error", &reports::Finding::rule);
    result.findings = {first};
    result.findings[0].notes = {
        "no rule of this file could be read, so it may be in a dialect that ambilint does not know"};
  }
  return result;
}

struct Attempt {
  ReadResult result;
  std::size_t unread = 0;
  std::size_t undefined = 0;

  /// Ours wins a tie in what is read, whatever is undefined, unless the file calls itself plain BNF. The reader for
  /// that forgives so much that it takes a file from another only by reading all of it, or nearly.
  [[nodiscard]] bool beats(const Attempt& earlier, bool is_named_bnf) const {
    const bool is_ours = earlier.result.notation == "ebnf";
    if (result.notation == "bnf" && !earlier.result.grammar.productions.empty()) {
      return earlier.unread == 0 ? is_ours && is_named_bnf && unread == 0 && undefined < earlier.undefined
                                 : unread * 4 < earlier.unread;
    }
    if (unread != earlier.unread) return unread < earlier.unread;
    return !is_ours && undefined < earlier.undefined;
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

}  // namespace

ReadResult read_guessing(std::span<const FileId> files, Sources& sources, const ParserChoices& parser) {
  const NotationNames candidates = candidates_for(sources.file(files.front()));
  if (candidates.size() == 1 || sources.file(files.front()).binary)
    return with_dialect_named(read_as(candidates.front(), files, sources, parser), files, sources);
  std::optional<Attempt> best;
  std::optional<JobError> refusal;
  std::string our_form;
  const SourceFile& first = sources.file(files.front());
  const bool is_named_bnf = lower_case_path(first.path).ends_with(".bnf");
  for (const std::string_view notation : candidates) {
    if (notation == "bnf" && best && best->unread > 0 && is_meant_as_ours(best->result, first)) continue;
    try {
      Attempt next = attempt(notation, files, sources, parser);
      if (notation == "ebnf" && !is_named_bnf) our_form = right_form_of(next.result);
      if (notation == "bnf") add_our_form(next.result, our_form);
      if (notation != "bnf" && next.unread == 0 && next.undefined == 0 && (!best || next.beats(*best, is_named_bnf)))
        return std::move(next.result);
      if (!best || next.beats(*best, is_named_bnf)) best = std::move(next);
    } catch (const JobError& error) {
      if (!best) throw;
      if (!refusal) refusal = error;
    }
  }
  if (best->unread == 0) return with_dialect_named(std::move(best->result), files, sources);
  if (refusal) throw JobError(*refusal);
  explain_guess(best->result, candidates, best->unread * 4 > total_bytes(files, sources));
  return with_dialect_named(std::move(best->result), files, sources);
}

bool has_grammar_extension(std::string_view path) { return !notations_by_extension(path).empty(); }

}  // namespace ambilint
