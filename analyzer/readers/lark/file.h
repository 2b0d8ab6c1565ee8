// One Lark file as it is written, before imports and templates are expanded.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analyzer/readers/common/statement_reader.h"
#include "analyzer/readers/lark/spelling.h"

namespace ambilint::lark {

/// A string, a range or a regular expression.
struct Literal {
  std::string key;  ///< the same for literals that Lark takes for one terminal
  Expr pattern;
  Spelling spelling;
};

/// Names are the builder's unresolved references, and a `Token` is a place in the list of literals. A use of a template
/// is `Opaque`, with its name and then its arguments as children.
struct Alternative {
  Expr body;
  SourceRange range;
  std::optional<Mention> alias;
};

struct Definition {
  enum class Kind { New, Override, Extension, Declaration } kind = Kind::New;
  Mention name;
  std::vector<std::string> parameters;
  int priority = 0;
  bool keeps_tokens = false;
  std::vector<Alternative> alternatives;
};

struct Import {
  Mention module;  ///< a path without the extension
  bool relative = false;
  Mention name;
  std::string local_name;
};

struct File {
  std::vector<Import> imports;
  std::vector<Definition> definitions;
  std::vector<Expr> ignored;
};

[[nodiscard]] File read_file(GrammarBuilder& builder, FileId file, std::vector<Literal>& literals);

[[nodiscard]] bool is_terminal_name(std::string_view name);

}  // namespace ambilint::lark
