// The door of `readers/`. From files to the model: the choice of notation, its reader, and the entry points.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/grammar/grammar.h"
#include "analyzer/source/source.h"

namespace ambilint {

/// What `--parser` names: choices about the generated parser that are made outside the grammar file.
using ParserChoices = std::set<std::string>;

struct ReadRequest {
  std::vector<std::string> paths;  ///< several are composed into one grammar
  std::string notation;            ///< empty to guess
  std::vector<std::string> start;  ///< empty for the file's own entry points
  ParserChoices parser;
  bool parser_must_fit = true;  ///< else a choice that the notation lacks is passed over, as in a walk
};

struct ReadResult {
  Grammar grammar;
  std::string notation;
  std::uint32_t written_productions = 0;  ///< as the user counts them: no groupings, helpers or variants
  /// Syntax errors, undefined symbols, invalid declarations and the like.
  std::vector<reports::Finding> findings;
  /// Some text could not be read, so the model is not the user's grammar and no verdict may be drawn from it.
  bool incomplete = false;
  std::uint32_t unread_bytes = 0;  ///< passed over after syntax errors
  /// Hardly anything could be read: probably another kind of file with the same extension.
  bool foreign = false;
  std::string other_dialect;  ///< its name, if the file is in one that we know and do not read
};

/// Throws `JobError` for an unreadable file, an unknown notation or start rule, or input past a limit.
[[nodiscard]] ReadResult read_grammar(const ReadRequest& request, Sources& sources);

[[nodiscard]] std::vector<std::string_view> notation_names();
[[nodiscard]] std::vector<std::string_view> parser_choice_names();
/// Whether a directory walk should pick up this file.
[[nodiscard]] bool has_grammar_extension(std::string_view path);

}  // namespace ambilint
