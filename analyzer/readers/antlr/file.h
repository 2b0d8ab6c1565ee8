// One ANTLR 4 file as it is written, before names are resolved and the files of a grammar are joined.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "analyzer/readers/antlr/precedence_climbing.h"
#include "analyzer/readers/common/statement_reader.h"

namespace ambilint::antlr {

/// `skip`, `type(X)` and the like.
struct Command {
  Mention name;
  Mention argument;
};

/// Names are the builder's unresolved references. In a parser rule a literal is a reference too, to itself as it is
/// spelled, and `~x` or `.` is `Not` of the tokens that it leaves out. In a lexer rule a predicate is `Opaque`.
struct Alternative {
  Expr body;
  SourceRange range;
  std::optional<Mention> label;
  OperatorShape shape;
  std::vector<Command> commands;
  std::vector<SourceRange> predicates;
  std::vector<SourceRange> actions;
  bool has_lazy_loop = false;
  std::vector<Mention> labelled_parts;         ///< the label, and the range of what it labels
  std::optional<Mention> associativity;        ///< the value of `assoc`, and the range of its option list
  std::vector<Mention> inner_associativities;  ///< the same on a token or within a group
  std::optional<std::string> literal;          ///< if it is a single literal, the name that a parser rule has for that
};

struct RuleText {
  Mention name;
  bool fragment = false;
  bool has_options = false;
  std::string mode;
  SourceRange range;  ///< from its name to its semicolon
  std::vector<Alternative> alternatives;
};

inline constexpr std::string_view kDefaultMode = "DEFAULT_MODE";

struct File {
  enum class Kind { Combined, Lexer, Parser } kind = Kind::Combined;
  FileId id = 0;
  std::map<std::string, Mention> options;
  bool ignores_case = false;
  std::vector<Mention> imports;
  std::vector<Mention> declared_tokens;
  std::vector<std::string> modes;
  std::vector<SourceRange> lexer_members;
  std::vector<RuleText> parser_rules;
  std::vector<RuleText> lexer_rules;
  std::map<std::string, std::string, std::less<>> literal_texts;  ///< by their spelling in parser rules
};

/// The setting of the file that imports this one, if any, stands in place of its own.
[[nodiscard]] File read_file(GrammarBuilder& builder, FileId file, std::optional<bool> importer_ignores_case);

[[nodiscard]] bool is_token_name(std::string_view name);
[[nodiscard]] Expr literal_pattern(std::string_view text, bool ignores_case, SourceRange range);

}  // namespace ambilint::antlr
