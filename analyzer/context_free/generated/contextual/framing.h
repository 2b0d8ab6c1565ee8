// Makes a whole text round a stretch of characters.
#pragma once

#include "analyzer/context_free/generated/contextual/cutter.h"

namespace ambilint {

class Framing {
 public:
  struct Framed {
    std::string text;
    std::uint32_t begin = 0;  ///< of the stretch
  };

  explicit Framing(Cutter& cutter);

  /// Texts that have `way.before`, then `stretch` beginning with `terminal` (or with anything, for `kNone`), and then
  /// the least that finishes an input. They are only proposals: a neighbour may yet run into the stretch.
  [[nodiscard]] std::vector<Framed> around(const Context& way, std::string_view stretch, Symbol terminal,
                                           Budget& budget);

 private:
  /// False if a terminal has no text.
  bool append(const Word& word, std::string_view gap, std::string& text);

  Cutter& cutter_;
  std::vector<lexing::PatternId> patterns_;  ///< by terminal
  std::vector<std::string> gaps_;
};

}  // namespace ambilint
