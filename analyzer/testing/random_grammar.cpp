#include "analyzer/testing/random_grammar.h"

#include <fmt/core.h>

#include "automata/random.h"

namespace ambilint::testing {
namespace {

class Writer {
 public:
  Writer(std::uint64_t seed, GrammarStyle style)
      : random_(seed), style_(style), letters_(2 + random_.below(4)), regular_percent_(random_.below(3) * 12) {
    sizes_.resize(1 + random_.below(style.grouping ? 3 : 5));
    for (std::uint32_t& size : sizes_) size = 1 + random_.below(sizes_.size() > 2 ? 3 : 4);
  }

  std::vector<std::string> lines() {
    std::vector<std::string> lines{"%start R0"};
    if (style_.grouping) lines.push_back(grouping(R"("(")", R"-(")")-"));
    if (style_.grouping && random_.percent(15)) lines.push_back(grouping(R"("[")", R"("]")"));
    for (std::uint32_t rule = 0; rule < sizes_.size(); ++rule) {
      for (std::uint32_t at = 0; at < sizes_[rule]; ++at) {
        const std::string body = at == 0 && random_.percent(60) ? token() : this->body();
        lines.push_back(fmt::format("R{0} ::= p{0}_{1}: {2}", rule, at, body));
        if (!style_.preferences || random_.percent(60)) continue;
        lines.push_back(fmt::format("%{} p{}_{}", random_.percent(50) ? "prefer" : "avoid", rule, at));
      }
    }
    return lines;
  }

 private:
  std::string grouping(const std::string& open, const std::string& close) {
    std::string rules;
    for (std::uint32_t rule = 0; rule < sizes_.size(); ++rule) {
      if (random_.percent(70)) rules += fmt::format("R{} ", rule);
    }
    return fmt::format("%grouping {} {}{}", open, rules.empty() ? "* " : rules, close);
  }

  std::string token() {
    if (style_.brackets && random_.percent(3)) return random_.percent(50) ? R"("(")" : R"-(")")-";
    return fmt::format(R"("{:c}")", 'a' + random_.below(letters_));
  }

  std::string rule() {
    const std::uint32_t rule = random_.below(sizes_.size());
    std::string use = fmt::format("R{}", rule);
    for (std::uint32_t at = 0; style_.marks && at < sizes_[rule]; ++at) {
      if (random_.percent(25)) use += fmt::format("!p{}_{}", rule, at);
    }
    return use;
  }

  std::string symbol() { return random_.percent(50) ? token() : rule(); }

  std::string sequence(std::uint32_t length, std::uint32_t depth) {
    std::string text;
    for (std::uint32_t at = 0; at < length; ++at) text += (at == 0 ? "" : " ") + item(depth);
    return text;
  }

  std::string item(std::uint32_t depth) {
    if (depth > 0 && style_.shared_closer && random_.percent(10)) return enclosed(depth - 1);
    if (depth > 0 && style_.brackets && random_.percent(15)) {
      const std::string inner = sequence(random_.below(3), depth - 1);
      return random_.percent(80) ? R"("(" )" + inner + R"-( ")")-" : R"("[" )" + inner + R"( "]")";
    }
    if (depth == 0 || !random_.percent(regular_percent_)) return symbol();
    const std::string inner = sequence(1 + random_.below(2), depth - 1);
    const std::uint32_t kind = random_.below(4);
    return kind == 3 ? "(" + inner + " | " + symbol() + ")" : "(" + inner + ")" + "?*+"[kind];
  }

  std::string enclosed(std::uint32_t depth) {
    const std::string opener = random_.percent(50) ? R"("[" )" : R"("<" )";
    return opener + sequence(random_.below(3), depth) + R"( "]")";
  }

  std::string body() {
    if (style_.shared_closer && random_.percent(40)) return enclosed(1);
    if (style_.preferences) {
      const std::string first = symbol();
      const std::string middle = sequence(random_.below(2), 1);
      return first + " " + middle + " " + symbol();
    }
    return random_.percent(6) ? "()" : sequence(1 + random_.below(4), 2);
  }

  automata::Random random_;
  GrammarStyle style_;
  std::uint32_t letters_;
  std::uint32_t regular_percent_;
  std::vector<std::uint32_t> sizes_;
};

}  // namespace

std::vector<std::string> random_grammar_lines(std::uint64_t seed, GrammarStyle style) {
  return Writer(seed, style).lines();
}

std::string random_grammar(std::uint64_t seed, GrammarStyle style) {
  std::string text;
  for (const std::string& line : random_grammar_lines(seed, style)) text += line + "\n";
  return text;
}

}  // namespace ambilint::testing
