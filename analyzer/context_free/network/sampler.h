// Seeded random sentential forms.
#pragma once

#include "analyzer/context_free/network/language.h"
#include "automata/random.h"

namespace ambilint {

/// Keeps to what `Language::certain` allows.
class Sampler {
 public:
  Sampler(const Language& language, std::uint64_t seed);

  [[nodiscard]] automata::Random& random() { return random_; }
  /// The bodies that can be part of an example.
  [[nodiscard]] const std::vector<BodyId>& bodies() const { return bodies_; }

  /// Appends the symbols on a random way to the end of the body.
  void append_rest(StateId state, Word& form);
  /// A random right-hand side of `body`, with a random few of its nonterminals expanded.
  [[nodiscard]] Word form_of(BodyId body, Budget& budget);
  /// Replaces `count` nonterminals, one after another, by right-hand sides.
  void expand(Word& form, std::uint32_t count, Budget& budget);

 private:
  [[nodiscard]] bool usable(const Edge& edge) const;

  const Network& network_;
  const Yields& yields_;
  automata::Random random_;
  std::vector<BodyId> bodies_;
  std::vector<std::vector<BodyId>> bodies_of_;
};

}  // namespace ambilint
