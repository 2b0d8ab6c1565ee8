// The right-hand side of one rule of home-made BNF.
#pragma once

#include <set>

#include "analyzer/readers/bnf/meanings.h"
#include "analyzer/readers/common/statement_reader.h"

namespace ambilint::bnf {

struct Body {
  std::vector<StatementReader::Alternative> alternatives;
  std::vector<Mark> doubts;  ///< the signs whose meaning was guessed
};

/// What the bodies of a file are read with, and what they used, in words.
struct Dialect {
  const MarkedFile& file;
  Meanings meanings;
  const std::set<std::string>& rule_names;
  std::set<std::string> used;
};

/// `rule` begins with its head. Throws `SyntaxError`.
[[nodiscard]] Body read_body(std::span<const Mark> rule, Dialect& dialect, GrammarBuilder& builder);

}  // namespace ambilint::bnf
