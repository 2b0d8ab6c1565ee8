#include "analyzer/peg/proofs/blanks.h"

#include <set>

#include "analyzer/peg/proofs/excuses.h"

namespace ambilint::peg {

bool is_within_word(std::u32string_view input, std::uint32_t at) {
  return at > 0 && at < input.size() && is_word_character(input[at - 1]) && is_word_character(input[at]);
}

std::vector<std::uint32_t> glued_keywords(const Program& program, const Parse& parse, std::u32string_view input) {
  std::set<std::uint32_t> places;
  for (const Visit& visit : parse) {
    if (!is_keyword(program, visit.node)) continue;
    for (const std::uint32_t at : {visit.begin, visit.end}) {
      if (is_within_word(input, at)) places.insert(at);
    }
  }
  return {places.begin(), places.end()};
}

bool reads_with_blank(const Program& program, const Parse& parse, std::u32string_view input, std::uint32_t at,
                      automata::Budget& budget) {
  if (parse.empty()) return false;
  const Visit& top = parse.front();
  const std::u32string spaced = std::u32string(input).insert(at, 1, U' ');
  Interpreter interpreter(program, spaced, budget);
  const Match match = interpreter.match(top.node, top.begin);
  if (!match.matches() || match.end != top.end + 1) return false;
  std::vector<NodeId> found = readers_of(program, interpreter.parse(top.node, top.begin), spaced.size());
  found.erase(found.begin() + at);
  return found == readers_of(program, parse, input.size());
}

}  // namespace ambilint::peg
