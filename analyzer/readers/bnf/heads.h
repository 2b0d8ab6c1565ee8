// The heads of rules, which can be found before anything else is known of a file.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>

namespace ambilint::bnf {

struct Head {
  std::string_view name;
  std::string_view sign;
  std::size_t begin = 0;  ///< of the name, with its bracket
  std::size_t name_end = 0;
  std::size_t end = 0;
  bool angled = false;
};

[[nodiscard]] bool is_word_byte(char byte);
/// These return `at` if there is none. A word may hold hyphens and end in primes.
[[nodiscard]] std::size_t end_of_word(std::string_view text, std::size_t at);
[[nodiscard]] std::size_t end_of_angled(std::string_view text, std::size_t at);
/// With any defining sign, and perhaps after a number such as `[12]` or `12.`.
[[nodiscard]] std::optional<Head> head_at(std::string_view text, std::size_t at);

/// What the heads at the starts of lines have in common.
struct Heads {
  std::string_view sign;  ///< the commonest
  std::set<std::string_view> names;
  std::size_t count = 0;
  std::size_t angled = 0;
};
[[nodiscard]] Heads heads_of(std::string_view text);

/// Whether the `[` at `at` opens an option: it holds a rule's name, a name in angle brackets, or a string of its own.
[[nodiscard]] bool opens_an_option(std::string_view text, std::size_t at, const Heads& heads);

}  // namespace ambilint::bnf
