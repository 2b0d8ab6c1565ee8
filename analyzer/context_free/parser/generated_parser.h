// The one parser that a notation's tool makes of a grammar. `generated/` has a model for each `Generator::Method`.
#pragma once

#include <string>
#include <string_view>

#include "analyzer/context_free/parser/derivation.h"
#include "analyzer/context_free/parser/earley.h"

namespace ambilint {

struct ParserRun {
  /// `Unknown` if the steps ran out, or the answer hangs on something that is not modelled.
  enum class Outcome { Accepts, Rejects, Unknown } outcome = Outcome::Unknown;
  Derivation tree;
  std::vector<std::string> lexemes;  ///< of the tree's leaves, if the parser cut the text itself
  std::string cause;                 ///< why it rejects the input, if a part of the grammar is to blame
  SourceRange culprit;
};

class GeneratedParser {
 public:
  virtual ~GeneratedParser() = default;

  /// `tokens` is `text` as the grammar's lexer cuts it, and the grammar has a tree for it. A parser that steers its
  /// lexer reads `text`.
  [[nodiscard]] virtual ParserRun run(const Input& tokens, std::string_view text, std::uint32_t entry,
                                      Budget& budget) = 0;
};

}  // namespace ambilint
