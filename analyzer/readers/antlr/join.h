// Gathers the files of one ANTLR grammar, and joins them as ANTLR does: of two rules of one name, the importer's wins.
#pragma once

#include <span>

#include "analyzer/readers/antlr/file.h"

namespace ambilint::antlr {

struct JoinedGrammar {
  std::vector<RuleText> parser_rules;
  std::vector<RuleText> lexer_rules;
  /// The parser rules of a combined grammar that `tokenVocab` names. Only the tokens that their literals make count.
  std::vector<RuleText> vocabulary_rules;
  std::vector<Mention> declared_tokens;
  std::vector<std::string> modes{std::string(kDefaultMode)};
  std::vector<SourceRange> lexer_members;
  std::optional<Mention> lexer_base_class;
  std::optional<Mention> missing_lexer;  ///< a `tokenVocab` that names no grammar
  std::optional<Mention> second_lexer;   ///< a `tokenVocab` in a grammar that has lexer rules of its own
  std::map<std::string, std::string, std::less<>> literal_texts;
  bool has_lexer = false;
  bool literals_make_tokens = false;  ///< as they do in a combined grammar
  bool ignores_case = false;
};

/// `files`, what they import, the lexer that a parser names and, for a lexer alone, the parser beside it.
[[nodiscard]] JoinedGrammar join_files(std::span<const FileId> files, Sources& sources, GrammarBuilder& builder);

}  // namespace ambilint::antlr
