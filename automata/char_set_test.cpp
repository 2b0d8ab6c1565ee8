#include "automata/char_set.h"

#include <doctest/doctest.h>

#include <set>

#include "automata/random.h"

namespace ambilint::automata {
namespace {

constexpr char32_t kAlphabet = 24;

CharSet random_set(Random& random) {
  CharSet set;
  for (std::uint32_t count = random.below(5); count > 0; --count) {
    const char32_t first = random.below(kAlphabet - 4);
    set |= CharSet::range(first, first + random.below(4));
  }
  return set;
}

TEST_CASE("set operations agree with membership, and keep ranges apart") {
  Random random(1);
  for (int round = 0; round < 300; ++round) {
    const CharSet left = random_set(random);
    const CharSet right = random_set(random);
    for (char32_t member = 0; member <= kAlphabet; ++member) {
      CHECK((left | right).contains(member) == (left.contains(member) || right.contains(member)));
      CHECK((left & right).contains(member) == (left.contains(member) && right.contains(member)));
      CHECK((left - right).contains(member) == (left.contains(member) && !right.contains(member)));
    }
    CHECK((left | right) == ~(~left & ~right));
    CHECK((left | ~left) == CharSet::any());
  }
}

TEST_CASE("a partition is the coarsest that rebuilds every set") {
  Random random(2);
  for (int round = 0; round < 300; ++round) {
    const std::vector<CharSet> sets{random_set(random), random_set(random), random_set(random)};
    const CharPartition parts = partition(sets);
    for (std::size_t set = 0; set < sets.size(); ++set) {
      CharSet rebuilt;
      for (const std::uint32_t part : parts.classes_of[set]) rebuilt |= parts.classes[part];
      CHECK(rebuilt == sets[set]);
    }
    std::set<std::vector<bool>> kinds{{false, false, false}};
    for (char32_t member = 0; member <= kAlphabet; ++member) {
      kinds.insert({sets[0].contains(member), sets[1].contains(member), sets[2].contains(member)});
    }
    CHECK(parts.classes.size() == kinds.size() - 1);
  }
}

TEST_CASE("Unicode properties and POSIX classes") {
  CHECK(CharSet::unicode_property("Lu")->contains(U'Ä'));
  CHECK_FALSE(CharSet::unicode_property("UPPERCASE_LETTER")->contains(U'ä'));
  CHECK(CharSet::unicode_property("XID_START")->contains(U'λ'));
  CHECK(CharSet::unicode_property("Script=Greek") == CharSet::unicode_property("greek"));
  CHECK(CharSet::unicode_property("InBasic_Latin") == CharSet::posix_class("ascii"));
  CHECK_FALSE(CharSet::unicode_property("Nonsense"));
  CHECK(CharSet::posix_class("word")->describe() == "[0-9A-Z_a-z]");
}

TEST_CASE("case folding") {
  CHECK(CharSet::range('X', 'b').with_ascii_case_folded().describe() == "[ABX-bx-z]");
  CHECK(CharSet::of(U'ς').with_case_folded().describe() == "[Σςσ]");
  CHECK(CharSet::of('k').with_case_folded() == CharSet::of(U'\u212A').with_case_folded());
}

TEST_CASE("examples and descriptions are readable") {
  CHECK(CharSet::any().example() == U'a');
  CHECK(CharSet::range('0', '9').example() == U'1');
  CHECK(CharSet::posix_class("space")->example() == U' ');
  CHECK_FALSE(CharSet::range(0xD800, 0xDFFF).example());
  CHECK(CharSet::of('\n').describe() == "'\\n'");
  CHECK((~CharSet::of('"')).describe() == "[^\"]");
}

}  // namespace
}  // namespace ambilint::automata
