// Where a tree needs an action that the generated parser does not have.
#pragma once

#include "analyzer/context_free/generated/lr/actions.h"
#include "analyzer/context_free/parser/workbench.h"

namespace ambilint {

struct Departure {
  enum class Kind { Conflict, Precedence, Nonassoc } kind = Kind::Conflict;
  std::uint32_t actions_before = 0;
  std::uint32_t node = kNone;  ///< of the tree: the one that could not end, or could not go on
  LrState state = 0;
  Symbol terminal = kNone;
  bool wanted_shift = false;
  bool took_shift = false;
  ProductionId wanted = kNone;  ///< the production that ends or goes on in the tree; none for the end of the input
  ProductionId taken = kNone;   ///< the one that does in the parser
};

/// The first one; nothing if the parser can build `tree`.
[[nodiscard]] std::optional<Departure> departure_of(const Derivation& tree, const Sentence& sentence,
                                                    const LrActions& actions);

/// Parses by the rules alone, as if no action had been removed.
class PlainReader {
 public:
  explicit PlainReader(const LrActions& actions);

  struct Blamed {
    Derivation tree;
    Departure departure;
  };
  /// Of a few trees of `sentence`, the one that the parser follows furthest. Nothing if it has none, or if the parser
  /// can build one.
  [[nodiscard]] std::optional<Blamed> blame(const Sentence& sentence, Budget& budget);
  [[nodiscard]] std::vector<Derivation> trees(const Sentence& sentence, Budget& budget);

 private:
  const LrActions& actions_;
  const Language& language_;
  EarleyParser parser_;
};

/// In words, and the place in the grammar that is to blame.
struct Reason {
  std::string text;
  SourceRange culprit;
};
[[nodiscard]] Reason reason_for(const Departure& departure, const Language& language);

}  // namespace ambilint
