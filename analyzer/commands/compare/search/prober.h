// Grows whole inputs round a seed. They are only proposals: the parsers say what becomes of them.
#pragma once

#include <functional>

#include "analyzer/commands/compare/search/seeds.h"

namespace ambilint::comparison {

/// Takes a text and its entry, and says whether more are wanted.
using Offer = std::function<bool(const std::string& text, std::uint32_t entry)>;

class Prober {
 public:
  explicit Prober(Side& side);

  [[nodiscard]] const Ways& ways() const { return ways_; }

  /// In its shortest context.
  void alone(const Seed& seed, const Offer& offer, Budget& budget);
  /// In each place that uses its rule, and in those up to `levels` above. Unit steps are no levels.
  void in_each_place(const Seed& seed, std::uint32_t levels, const Offer& offer, Budget& budget);
  /// With each production in place of each of its children.
  void with_each_child(const Seed& seed, const Offer& offer, Budget& budget);
  void at_random(const Seed& seed, std::uint32_t count, const Offer& offer, Budget& budget);

  /// Nothing if there is no usable body.
  [[nodiscard]] std::optional<Seed> random_seed();
  /// False if no more are wanted.
  bool offer_sentence(const Sentence& sentence, const Offer& offer);
  [[nodiscard]] const std::optional<std::string>& shortest_text(RuleId rule, Budget& budget);

 private:
  [[nodiscard]] std::vector<Call> usable_callers(BodyId body) const;
  [[nodiscard]] Seed within(Seed seed, const Call& call, std::span<const Symbol> rest) const;
  [[nodiscard]] bool is_silent(std::span<const Symbol> symbols) const;
  /// At its shortest it is empty, or one blank.
  [[nodiscard]] bool is_blank(Symbol symbol, Budget& budget) const;
  /// The right-hand sides of its rule, and of those that unit steps lead to.
  [[nodiscard]] std::vector<Word> forms_of(Symbol child, Budget& budget) const;
  /// Its first token, or its first character with all letters as one.
  [[nodiscard]] std::uint32_t opening_of(const Word& form, Budget& budget) const;
  [[nodiscard]] std::string tightened(const WrittenText& written);
  bool finish(const Seed& seed, const Offer& offer, Budget& budget);

  Side& side_;
  const Language& language_;
  const Network& network_;
  Ways ways_;
  Sampler sampler_;
  std::map<RuleId, std::optional<std::string>> shortest_;
};

}  // namespace ambilint::comparison
