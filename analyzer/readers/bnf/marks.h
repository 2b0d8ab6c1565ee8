// Home-made BNF as a list of marks: the heads of rules, and the names, strings and signs between them.
#pragma once

#include <string>
#include <vector>

#include "analyzer/readers/common/scanner.h"

namespace ambilint::bnf {

struct Mark {
  enum class Kind {
    Head,    ///< the name of a rule with its defining sign
    Angled,  ///< a name in angle brackets
    Word,
    String,
    Pattern,  ///< a regular expression or a class of characters
    Prose,
    Sign,
  };
  Kind kind = Kind::Sign;
  std::string text;  ///< without quotes or brackets
  SourceRange range;
  bool adjoins = false;  ///< no blank stands before it

  [[nodiscard]] bool is(std::string_view sign) const { return kind == Kind::Sign && text == sign; }
};

/// The marks of one file, and what they were cut by.
struct MarkedFile {
  std::string defines;          ///< the sign that defines a rule; empty if there is no rule
  bool angled_heads = false;    ///< most heads are in angle brackets
  bool bare_terminals = false;  ///< terminals stand without quotes, so only names are bracketed
  bool ends_rules = false;      ///< a `;` at the end of a rule is no terminal
  std::vector<Mark> marks;
  std::vector<SourceRange> stray_heads;  ///< above the first rule, with another sign
  std::vector<SourceRange> comments;
  std::vector<std::string> comment_signs;
};

[[nodiscard]] MarkedFile marks_of(FileId file, const Sources& sources);

}  // namespace ambilint::bnf
