#include "analyzer/context_free/network/short_words.h"

#include <utility>

namespace ambilint {

ShortWords::ShortWords(const Language& language) : language_(language), network_(language.network) {}

const std::set<Word>& ShortWords::latest(std::uint32_t entry) const {
  return rests_.back()[network_.bodies[network_.entries[entry]].start];
}

bool ShortWords::grow(Budget& budget) {
  const std::size_t length = rests_.size();
  rests_.emplace_back(network_.states.size());
  texts_.emplace_back(network_.symbol_count());
  seen_.assign(network_.all_edges.size(), SIZE_MAX);
  if (length == 0) texts_[0][kEndOfInput].emplace();
  for (Symbol terminal = 1; length == 1 && terminal < network_.terminals.size(); ++terminal) {
    texts_[1][terminal].insert({terminal});
  }
  for (bool grew = true; grew;) {
    grew = false;
    // Within a body, later states mostly have higher numbers.
    for (StateId state = network_.states.size(); state-- > 0;) {
      if (language_.certain.used(state)) grew = extend(state, budget) || grew;
      if (!budget.spend()) return false;
    }
  }
  return true;
}

bool ShortWords::extend(StateId state, Budget& budget) {
  const std::size_t length = rests_.size() - 1;
  Words& own = rests_[length][state];
  const std::size_t before = own.size();
  if (length == 0 && network_.accepting(state)) own.emplace();
  for (const Edge& edge : network_.edges(state)) {
    if (language_.certain.through(edge) == kImpossible) continue;
    const std::size_t parts = texts_[length][edge.symbol].size() + rests_[length][edge.target].size();
    std::size_t& seen = seen_[&edge - network_.all_edges.data()];
    // Only a split that leaves one side the whole length can give more the second time.
    const std::size_t stride = seen == SIZE_MAX ? 1 : std::max<std::size_t>(length, 1);
    if (std::exchange(seen, parts) == parts) continue;
    for (std::size_t head = 0; head <= length; head += stride) {
      for (const Word& text : texts_[head][edge.symbol]) {
        for (const Word& rest : rests_[length - head][edge.target]) {
          if (!budget.spend(4)) return false;
          Word word = text;
          word.insert(word.end(), rest.begin(), rest.end());
          own.insert(std::move(word));
        }
      }
    }
  }
  if (own.size() == before) return false;
  if (const Body& body = network_.body_of(state); body.start == state) {
    budget.spend(2 * own.size());
    texts_[length][body.nonterminal].insert(own.begin(), own.end());
  }
  return true;
}

}  // namespace ambilint
