// What the brackets and suffixes of a file mean, as far as the whole file shows.
#pragma once

#include <map>
#include <span>

#include "analyzer/readers/bnf/marks.h"

namespace ambilint::bnf {

struct Meanings {
  explicit Meanings(const MarkedFile& file);

  /// Whether `sign`, one of `( [ { * + ?` or a closing bracket, is an operator and no terminal.
  [[nodiscard]] bool is_operator(const Mark& sign) const;
  /// The file does not settle it, and the guess is `is_operator`.
  [[nodiscard]] bool is_in_doubt(const Mark& sign) const;

  bool braces_only_group = false;  ///< as in the SQL standard, where `...` repeats

 private:
  struct Evidence {
    bool for_operator = false;
    bool for_terminal = false;
  };
  void weigh(std::span<const Mark> body);

  bool bare_terminals_;
  bool has_recursion_ = false;
  std::map<char, Evidence> evidence_;  ///< by the opening bracket, or the suffix
};

/// The marks of each rule, its head first.
[[nodiscard]] std::vector<std::span<const Mark>> rules_of(const MarkedFile& file);
/// A body without a word, whose signs can only be the text of one terminal: `|`, `[`, `??(`.
[[nodiscard]] bool is_one_bare_terminal(std::span<const Mark> body);

}  // namespace ambilint::bnf
