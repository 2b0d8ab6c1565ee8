// An input that departs from the PEG at one site, as the two parsers have read it.
#pragma once

#include "analyzer/peg/parser/unordered.h"
#include "analyzer/peg/proofs/alphabet.h"

namespace ambilint::peg {

/// Why an author would take a departure for granted, even if it loses the input.
enum class Excuse : std::uint8_t {
  None,
  LongestMatch,    ///< a token or a stretch of blanks goes on while it can; this holds for every input at the site
  TouchingTokens,  ///< the winner runs into the next word or operator, and a blank between them gives the other reading
  QuotedText,      ///< an escape or a quotation wins over reading its marks as any other character
  ReservedWord,    ///< a keyword wins over a name that is spelled just like it
  RunTogether,     ///< the winner reads one name as three tokens or more, as `while 1 a` for `while1a`
  BlockFirst,      ///< a statement that ends in a block wins over a longer one that has the block as an operand
};

struct Evidence {
  RuleId start = kNone;  ///< one of the starts, unless no whole input through the site can be confirmed
  std::vector<ClassId> word;
  std::u32string input;
  bool lost = false;
  Parse reading;  ///< the unordered one
  Departure departure;
  Parse winner;                    ///< of what the PEG matches at the departure
  Parse actual;                    ///< of the whole input, unless it is lost
  std::vector<Visit> assumptions;  ///< the code predicates that it takes to hold
  Excuse excuse = Excuse::None;

  [[nodiscard]] bool is_harmful() const { return lost && excuse == Excuse::None; }
  [[nodiscard]] int gravity() const { return is_harmful() ? 2 : lost ? 1 : 0; }
};

}  // namespace ambilint::peg
