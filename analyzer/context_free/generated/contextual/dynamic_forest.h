// The forest of Lark's Earley parser, over the plain rules, and the tree that Lark takes from it.
#pragma once

#include "analyzer/context_free/generated/contextual/cutter.h"

namespace ambilint {

struct DynamicForest {
  /// One way to read a node: all but the last part of an alternative, and then that part.
  struct Family {
    const PlainRules::Alternative* alternative;
    std::uint32_t left = kNone;
    std::uint32_t right = kNone;
  };
  struct Node {
    std::vector<Family> families;  ///< in the order they were found; none for a token
    bool complete = false;
    Piece piece;
    std::int64_t priority = 0;
  };

  std::vector<Node> nodes;

  /// `Unknown` where Lark's choice hangs on how it backs out of a cycle.
  [[nodiscard]] ParserRun choose(std::uint32_t root, const Language& language, std::string_view text, Budget& budget);
};

}  // namespace ambilint
