#include "analyzer/commands/expand/names.h"

#include "automata/char_set.h"
#include "automata/utf8.h"

namespace ambilint::expansion {

std::string Names::claim(std::string_view wanted, std::string_view otherwise) {
  using automata::CharSet;
  static const CharSet starts = *CharSet::unicode_property("XID_START") | CharSet::of('_');
  static const CharSet continues = *CharSet::unicode_property("XID_CONTINUE") | CharSet::of('-');
  std::string stem;
  bool gap = false;
  for (const char32_t character : automata::from_utf8(wanted)) {
    const bool fits =
        (stem.empty() ? starts : continues).contains(character) && (character < 0x80 || letters_ == Letters::Any);
    if (fits && gap && !stem.empty()) stem += '_';
    if (fits) automata::append_utf8(stem, character);
    gap = !fits;
  }
  if (stem.empty()) stem = otherwise;
  std::string name = stem;
  while (!last_numbers_.try_emplace(name, 1).second) name = stem + '_' + std::to_string(++last_numbers_[stem]);
  return name;
}

}  // namespace ambilint::expansion
