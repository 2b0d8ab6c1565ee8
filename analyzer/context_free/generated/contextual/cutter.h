// The ways to cut a text into terminals that the grammar accepts, when the lexer tries whatever the parser wants.
//
// Earley's algorithm on the network, with a column at each offset where a token ends. An item also carries a hash of
// the tokens that it spans, and is kept for the first few of those, so cuts are told apart and trees are not.
#pragma once

#include <map>

#include "analyzer/context_free/parser/workbench.h"

namespace ambilint {

struct Piece {
  Symbol terminal = kNone;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  bool operator==(const Piece&) const = default;
};
using Cut = std::vector<Piece>;

[[nodiscard]] Word word_of(const Cut& cut);
[[nodiscard]] std::vector<std::string> lexemes_of(const Cut& cut, std::string_view text);
/// By token.
[[nodiscard]] std::vector<Symbol> terminals_of_tokens(const Language& language);

class Cutter {
 public:
  struct Request {
    std::string_view text;
    std::uint32_t entry = 0;
    Piece through;  ///< if it has a terminal, that must begin at its `begin`
  };

  explicit Cutter(Workbench& workbench);

  [[nodiscard]] Workbench& workbench() { return workbench_; }
  [[nodiscard]] lexing::LonePatterns& patterns() { return patterns_; }
  /// `kNone` for what is skipped.
  [[nodiscard]] Symbol terminal_of(lexing::PatternId pattern) const;
  /// Whether only the longest match is taken, so that cuts differ in their terminals alone.
  [[nodiscard]] bool takes_longest() const { return takes_longest_; }
  [[nodiscard]] bool is_preferred(Symbol terminal, Symbol other) const;
  [[nodiscard]] bool is_end(Symbol terminal) const;

  /// Up to `most` that differ in a terminal or its text. None may be trusted once `budget` is exhausted.
  [[nodiscard]] std::vector<Cut> cuts(const Request& request, std::uint32_t most, Budget& budget);
  /// After `cuts`: as much of the text as the grammar could read, and then what it found there.
  [[nodiscard]] Tokenized furthest();
  [[nodiscard]] Tokenized tokenized(const Cut& cut) const;
  /// The fewest terminals that make a whole input of the text.
  [[nodiscard]] std::optional<Word> completion(const Request& request, Budget& budget);

 private:
  struct Hash {
    std::uint64_t sum = 0;
    std::uint64_t scale = 1;
  };
  struct Item {
    StateId state;
    std::uint32_t frame;
    Hash hash;
    std::uint32_t previous = kNone;
    std::uint32_t child = kNone;  ///< a complete item
    std::uint32_t piece = kNone;
  };
  struct Waiter {
    std::uint32_t item;
    StateId target;
  };
  struct Frame {
    std::uint32_t offset;
    std::vector<Waiter> waiters;
    std::vector<std::uint32_t> empty;  ///< its complete items that end where it begins
  };

  void run(const Request& request, std::uint32_t most, bool open_ended, Budget& budget);
  void look_at(std::uint32_t offset);
  void add_pieces_of_each_pattern();
  [[nodiscard]] bool viable(StateId state) const;
  void add(const Item& item);
  void advance(Waiter waiter, std::uint32_t child);
  void process(std::uint32_t item);
  void scan(std::uint32_t first_item);
  /// Last piece first.
  void append_pieces(std::uint32_t item, Cut& cut) const;

  Workbench& workbench_;
  const Network& network_;
  lexing::LonePatterns patterns_;
  std::vector<Symbol> terminals_;
  bool takes_longest_;

  Request request_;
  std::uint32_t most_ = 1;
  bool open_ended_ = false;
  Budget* budget_ = nullptr;
  Tokenized longest_;
  std::vector<Item> items_;
  std::vector<Frame> frames_;
  std::vector<Piece> pieces_;
  std::map<std::uint32_t, std::vector<Item>> scanned_;
  std::vector<std::uint32_t> last_items_;  ///< those after which only skipped text is left

  // The column at hand.
  std::uint32_t offset_ = 0;
  std::uint32_t first_item_ = 0;
  std::uint32_t first_piece_ = 0;
  std::uint32_t skipped_to_ = 0;
  bool at_end_ = false;
  automata::TupleInterner<4> seen_;
  automata::TupleInterner<2> places_;
  std::vector<std::uint32_t> counts_;
  std::vector<std::uint32_t> latest_frame_;
};

}  // namespace ambilint
