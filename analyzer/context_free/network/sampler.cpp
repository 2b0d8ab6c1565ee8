#include "analyzer/context_free/network/sampler.h"

namespace ambilint {
namespace {

constexpr std::uint32_t kMostRandomSteps = 12;
constexpr std::uint32_t kMostFreeUnitSteps = 40;
constexpr std::size_t kLongestForm = 120;

}  // namespace

Sampler::Sampler(const Language& language, std::uint64_t seed)
    : network_(language.network), yields_(language.certain), random_(seed), bodies_of_(network_.symbol_count()) {
  for (BodyId id = 0; id < network_.bodies.size(); ++id) {
    const Body& body = network_.bodies[id];
    if (!yields_.used(body.start) || yields_.to_end(body.start) > kLongestExample * kTerminalCost) continue;
    bodies_.push_back(id);
    bodies_of_[body.nonterminal].push_back(id);
  }
}

bool Sampler::usable(const Edge& edge) const { return yields_.through(edge) <= kLongestExample * kTerminalCost; }

void Sampler::append_rest(StateId state, Word& form) {
  for (std::uint32_t step = 0; step < kMostRandomSteps; ++step) {
    const std::span<const Edge> edges = network_.edges(state);
    if (edges.empty() || (network_.accepting(state) && random_.percent(40))) break;
    // Look for another target at times, or a large class would drown the lone character beside it.
    Edge edge = random_.pick(edges);
    for (std::uint32_t tries = edges.size() > 3 && random_.percent(50) ? 8 : 0; tries > 0; --tries) {
      if (const Edge other = random_.pick(edges); other.target != edge.target) {
        edge = other;
        break;
      }
    }
    if (!usable(edge)) continue;
    if (edge.symbol != kEndOfInput) form.push_back(edge.symbol);
    state = edge.target;
  }
  yields_.append_rest(state, form);
}

Word Sampler::form_of(BodyId body, Budget& budget) {
  Word form;
  append_rest(network_.bodies[body].start, form);
  expand(form, 1 + random_.below(std::size_t{2} << random_.below(5)), budget);
  return form;
}

void Sampler::expand(Word& form, std::uint32_t count, Budget& budget) {
  std::vector<std::uint32_t> places;
  Word replacement;
  for (; count > 0 && form.size() < kLongestForm; --count) {
    places.clear();
    for (std::uint32_t at = 0; at < form.size(); ++at) {
      if (!bodies_of_[form[at]].empty()) places.push_back(at);
    }
    if (places.empty()) return;
    const std::uint32_t at = random_.pick(places);
    replacement = {form[at]};
    // Unit steps are mostly free, since a grammar in layers takes a dozen of them to get anywhere.
    for (std::uint32_t step = 0; step < kMostFreeUnitSteps; ++step) {
      const BodyId body = random_.pick(bodies_of_[replacement.front()]);
      replacement.clear();
      append_rest(network_.bodies[body].start, replacement);
      budget.spend(2 + replacement.size());
      if (replacement.size() != 1 || bodies_of_[replacement.front()].empty() || random_.percent(15)) break;
    }
    form.insert(form.erase(form.begin() + at), replacement.begin(), replacement.end());
  }
}

}  // namespace ambilint
