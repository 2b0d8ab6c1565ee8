// Small random PEGs over `a`, `b` and `c`, and what they mean by the definitions. It shares no code with the product.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "automata/random.h"

namespace ambilint::testing {

class RandomPeg {
 public:
  /// If it `grows`, some alternatives begin with their own rule, and such a rule is run by growing a seed.
  explicit RandomPeg(std::uint64_t seed, bool grows = false);

  /// In cpp-peglib's notation, a rule a line. Their names are `prefix` and a number.
  [[nodiscard]] std::string text(const std::string& prefix = "R") const;

  struct Outcome {
    bool loops = false;            ///< then the rest means nothing
    bool loops_unordered = false;  ///< only another reading meets a loop; then `accepted` alone is known
    bool accepted = false;         ///< by the PEG
    bool described = false;        ///< with choices unordered, and repetitions free to stop
    bool departs = false;          ///< one such reading is not the PEG's
  };
  [[nodiscard]] Outcome run(const std::string& input, std::uint32_t rule = 0) const;

  /// The calls that a parser without a cache makes, up to `most`. The grammar must not loop.
  [[nodiscard]] std::uint64_t calls(const std::string& input, std::uint32_t rule, std::uint64_t most) const;

  /// The part that was written from `column` up to `end_column` of `line`, if the names have a one-letter prefix.
  [[nodiscard]] std::uint32_t part_at(std::uint32_t line, std::uint32_t column, std::uint32_t end_column) const;
  /// Whether the choice that `alternative` belongs to takes it, when run on `input`.
  [[nodiscard]] bool wins(std::uint32_t alternative, const std::string& input) const;
  /// Whether the PEG accepts `input`, and `part` is in the parse.
  [[nodiscard]] bool is_used(std::uint32_t part, const std::string& input) const;

 private:
  enum class Kind { Text, Class, Call, Sequence, Choice, Repeat, And, Not };
  struct Part {
    Kind kind;
    std::string characters;
    std::uint32_t callee = 0;
    std::uint32_t min = 0;
    std::uint32_t max = 0;
    std::vector<std::uint32_t> children;
    std::uint32_t parent = UINT32_MAX;
  };
  struct Place {
    std::uint32_t part, line, column, end_column;
  };
  class Run;

  std::uint32_t add(Part part);
  std::uint32_t add_choice(automata::Random& random, std::uint32_t rule, int depth);
  std::uint32_t add_item(automata::Random& random, std::uint32_t rule, int depth, bool first);
  [[nodiscard]] std::string write(const std::string& prefix, std::vector<Place>& places) const;
  void write(std::uint32_t id, const std::string& prefix, std::string& line, std::vector<Place>& places) const;

  bool grows_;
  std::vector<Part> parts_;
  std::vector<std::uint32_t> rules_;
};

/// Every string of `a`, `b` and `c` up to that length.
[[nodiscard]] std::vector<std::string> peg_inputs(std::size_t longest);

}  // namespace ambilint::testing
