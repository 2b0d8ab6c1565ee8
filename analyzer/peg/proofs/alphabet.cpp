#include "analyzer/peg/proofs/alphabet.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace ambilint::peg {
namespace {

using automata::CharSet;

constexpr int kUnwritable = 9;

int awkwardness(char32_t character) {
  if (character >= 'a' && character <= 'z') return 0;
  if (character >= '1' && character <= '9') return 1;
  if (is_word_character(character) && character < 0x80) return 2;
  if (character == ' ') return 3;
  if (character > ' ' && character <= '~') return 4;
  return character == '\n' ? 5 : 6;
}

CharSet writable_characters(PegTraits::Unit unit) {
  if (unit == PegTraits::Unit::Byte) return CharSet::range(1, 0x7F);
  return CharSet::range(1, unit == PegTraits::Unit::Utf16 ? 0xFFFF : automata::kMaxCodePoint);
}

}  // namespace

bool is_word_character(char32_t character) {
  static const CharSet word = *CharSet::posix_class("word");
  return character >= 0xC0 || word.contains(character);
}

std::optional<Alphabet> Alphabet::of(const Program& program, automata::Budget& budget) {
  Alphabet alphabet;
  alphabet.set_of_.resize(program.size());
  std::vector<CharSet> sets{CharSet::any()};
  std::map<CharSet, std::uint32_t> known{{CharSet::any(), 0}};
  std::uint64_t ranges = 1;
  std::uint64_t wide_sets = 1;
  for (NodeId id = 0; id < program.size(); ++id) {
    const CharSet* const chars = program[id].chars;
    if (chars == nullptr) continue;
    const auto [entry, added] = known.try_emplace(*chars, sets.size());
    alphabet.set_of_[id] = entry->second;
    if (!added) continue;
    sets.push_back(*chars);
    ranges += chars->ranges().size();
    if (!chars->empty() && chars->ranges().front().first != chars->ranges().back().last) ++wide_sets;
  }
  if (!budget.spend(ranges * wide_sets / 8)) return std::nullopt;

  automata::CharPartition partition = automata::partition(sets);
  const CharSet writable = writable_characters(program.traits().unit);
  std::vector<std::tuple<int, char32_t, std::uint32_t>> order;
  for (const CharSet& members : partition.classes) {
    const std::optional<char32_t> example = (members & writable).example();
    order.emplace_back(example ? awkwardness(*example) : kUnwritable, example.value_or(members.ranges().front().first),
                       order.size());
  }
  std::ranges::sort(order);
  std::vector<ClassId> renumbered(order.size());
  for (const auto& [rank, member, old] : order) {
    renumbered[old] = alphabet.members_.size();
    alphabet.members_.push_back(member);
    for (const auto& range : partition.classes[old].ranges()) {
      for (char32_t each = range.first; each <= range.last && each < alphabet.ascii_.size(); ++each)
        alphabet.ascii_[each] = renumbered[old];
    }
    if (rank != kUnwritable) ++alphabet.writable_;
    const bool blank = partition.classes[old].contains(' ') || partition.classes[old].contains('\n');
    if (blank && !is_word_character(member)) alphabet.blanks_.set(bit_of(renumbered[old]));
  }
  alphabet.classes_of_ = std::move(partition.classes_of);
  for (std::vector<ClassId>& classes : alphabet.classes_of_) {
    Mask& mask = alphabet.masks_.emplace_back();
    for (ClassId& id : classes) mask.set(bit_of(id = renumbered[id]));
    std::ranges::sort(classes);
  }
  return alphabet;
}

std::u32string Alphabet::spell(std::span<const ClassId> word) const {
  std::u32string text;
  for (const ClassId id : word) text.push_back(members_[id]);
  return text;
}

}  // namespace ambilint::peg
