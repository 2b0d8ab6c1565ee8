#include "analyzer/testing/random_peg.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bitset>
#include <optional>
#include <stdexcept>

namespace ambilint::testing {
namespace {

constexpr std::uint32_t kEndless = UINT32_MAX;
constexpr int kFails = -1;
constexpr int kRunning = -2;
constexpr int kUntried = -3;
constexpr std::size_t kLongestInput = 127;

}  // namespace

class RandomPeg::Run {
 public:
  /// Where readings end: all of them, and those that depart from the PEG.
  struct Ends {
    std::bitset<kLongestInput + 1> all;
    std::bitset<kLongestInput + 1> departed;
  };

  Run(const RandomPeg& peg, const std::string& input)
      : peg_(peg), input_(input), ends_(peg.parts_.size() * (input.size() + 1), kUntried) {
    if (input.size() > kLongestInput) throw std::length_error(input);
  }

  bool loops = false;
  std::uint64_t calls = 0;
  std::uint64_t most_calls = 0;  ///< if set, there is no cache

  int ordered(std::uint32_t id, int at) {
    if (most_calls > 0) return calls < most_calls ? ordered(peg_.parts_[id], at) : kFails;
    if (peg_.grows_) return peg_.parts_[id].parent == UINT32_MAX ? grown(id, at) : ordered(peg_.parts_[id], at);
    int& end = ends_[(at * peg_.parts_.size()) + id];
    loops = loops || end == kRunning;
    if (end == kUntried) {
      end = kRunning;
      end = ordered(peg_.parts_[id], at);
    }
    return std::max(end, kFails);
  }

  /// Whether `wanted` is in the match of `id`, which there must be.
  bool uses(std::uint32_t id, int at, std::uint32_t wanted) {
    const Part& part = peg_.parts_[id];
    if (id == wanted) return true;
    if (part.kind == Kind::Call) return uses(peg_.rules_[part.callee], at, wanted);
    if (part.kind == Kind::And || part.kind == Kind::Not) return false;
    for (std::uint32_t step = 0; step < (part.kind == Kind::Repeat ? part.max : part.children.size()); ++step) {
      const std::uint32_t child = part.children[part.kind == Kind::Repeat ? 0 : step];
      const int end = ordered(child, at);
      if (end == kFails && part.kind == Kind::Repeat) break;
      if (end == kFails) continue;
      if (uses(child, at, wanted)) return true;
      if (part.kind == Kind::Choice) break;
      at = end;
    }
    return false;
  }

  Ends unordered(std::uint32_t id, int at) {
    const Part& part = peg_.parts_[id];
    Ends ends;
    if (part.kind == Kind::Call) return unordered_rule(part.callee, at);
    if (part.kind == Kind::Sequence) {
      ends.all.set(at);
      for (const std::uint32_t child : part.children) ends = then(ends, child);
    } else if (part.kind == Kind::Choice) {
      bool pre_empted = false;
      for (const std::uint32_t child : part.children) {
        const Ends own = unordered(child, at);
        ends = {ends.all | own.all, ends.departed | (pre_empted ? own.all : own.departed)};
        pre_empted = pre_empted || ordered(child, at) != kFails;
      }
    } else if (part.kind == Kind::Repeat) {
      ends = unordered_rounds(part, at);
    } else if (const int end = ordered(id, at); end != kFails) {
      ends.all.set(end);
    }
    return ends;
  }

 private:
  int grown(std::uint32_t rule_part, int at) {
    int& seed = ends_[(at * peg_.parts_.size()) + rule_part];
    if (seed != kUntried) return seed;
    seed = kFails;
    for (int end = 0; (end = ordered(peg_.parts_[rule_part], at)) > seed;) seed = end;
    return seed;
  }

  int ordered(const Part& part, int at) {
    switch (part.kind) {
      case Kind::Text:
        return std::string_view(input_).substr(at).starts_with(part.characters) ? at + part.characters.size() : kFails;
      case Kind::Class:
        return at < std::ssize(input_) &&
                       (part.characters.empty() || part.characters.find(input_[at]) != std::string::npos)
                   ? at + 1
                   : kFails;
      case Kind::Call:
        ++calls;
        return ordered(peg_.rules_[part.callee], at);
      case Kind::Sequence:
        for (const std::uint32_t child : part.children) at = at == kFails ? kFails : ordered(child, at);
        return at;
      case Kind::Choice:
        for (const std::uint32_t child : part.children) {
          if (const int end = ordered(child, at); end != kFails) return end;
        }
        return kFails;
      case Kind::Repeat:
        for (std::uint32_t round = 0; round < part.max; ++round) {
          const int end = ordered(part.children.front(), at);
          if (end == kFails) return round < part.min ? kFails : at;
          loops = loops || (end == at && part.max == kEndless);
          if (loops) return kFails;
          at = end;
        }
        return at;
      default:
        return (ordered(part.children.front(), at) != kFails) == (part.kind == Kind::And) ? at : kFails;
    }
  }

  Ends unordered_rule(std::uint32_t rule, int at) {
    known_.resize(peg_.rules_.size() * (input_.size() + 1));
    const std::size_t slot = (at * peg_.rules_.size()) + rule;
    if (!known_[slot]) {
      known_[slot] = Ends();
      for (bool grew = true; grew;) {
        const Ends ends = unordered(peg_.rules_[rule], at);
        grew = peg_.grows_ && ends.all != known_[slot]->all;
        known_[slot] = ends;
      }
    }
    return *known_[slot];
  }

  Ends unordered_rounds(const Part& part, int at) {
    Ends ends;
    Ends reached;
    reached.all.set(at);
    for (std::uint32_t round = 0; reached.all.any() && round <= part.min + input_.size() + 2; ++round) {
      for (int end = at; end <= std::ssize(input_) && round >= part.min; ++end) {
        if (!reached.all[end]) continue;
        ends.all.set(end);
        if (reached.departed[end] || (round < part.max && ordered(part.children.front(), end) != kFails)) {
          ends.departed.set(end);
        }
      }
      if (round == part.max) break;
      reached = then(reached, part.children.front());
    }
    return ends;
  }

  Ends then(const Ends& before, std::uint32_t id) {
    Ends ends;
    for (int at = 0; at <= std::ssize(input_); ++at) {
      if (!before.all[at]) continue;
      const Ends own = unordered(id, at);
      ends = {ends.all | own.all, ends.departed | (before.departed[at] ? own.all : own.departed)};
    }
    return ends;
  }

  const RandomPeg& peg_;
  const std::string& input_;
  std::vector<int> ends_;
  std::vector<std::optional<Ends>> known_;
};

RandomPeg::RandomPeg(std::uint64_t seed, bool grows) : grows_(grows) {
  automata::Random random(seed);
  rules_.resize(1 + random.below(4));
  for (std::uint32_t rule = 0; rule < rules_.size(); ++rule) rules_[rule] = add_choice(random, rule, 0);
}

std::uint32_t RandomPeg::add(Part part) {
  for (const std::uint32_t child : part.children) parts_[child].parent = parts_.size();
  parts_.push_back(std::move(part));
  return parts_.size() - 1;
}

std::uint32_t RandomPeg::add_choice(automata::Random& random, std::uint32_t rule, int depth) {
  Part choice{Kind::Choice};
  for (std::uint32_t alternatives = 1 + random.below(depth == 0 ? 3 : 2); alternatives > 0; --alternatives) {
    Part sequence{Kind::Sequence};
    if (grows_ && depth == 0 && alternatives + choice.children.size() > 1 && random.percent(40))
      sequence.children.push_back(add({.kind = Kind::Call, .callee = rule}));
    for (std::uint32_t items = 1 + random.below(depth == 0 ? 3 : 2); items > 0; --items) {
      sequence.children.push_back(add_item(random, rule, depth, sequence.children.empty()));
    }
    choice.children.push_back(add(std::move(sequence)));
  }
  return add(std::move(choice));
}

std::uint32_t RandomPeg::add_item(automata::Random& random, std::uint32_t rule, int depth, bool first) {
  static constexpr std::array kTexts{"a", "b", "c", "a", "b", "c", "aa", "ab", "ba", "bc", "ca", "abc"};
  static constexpr std::array kClasses{"ab", "bc", "ac", ""};
  static constexpr std::array<std::pair<std::uint32_t, std::uint32_t>, 10> kCounts{{{0, 1},
                                                                                    {0, 1},
                                                                                    {0, 1},
                                                                                    {0, kEndless},
                                                                                    {0, kEndless},
                                                                                    {1, kEndless},
                                                                                    {1, kEndless},
                                                                                    {1, 2},
                                                                                    {2, 3},
                                                                                    {2, kEndless}}};
  const std::uint32_t callee = random.below(rules_.size());
  std::uint32_t item = 0;
  if (random.percent(35) && (!first || callee > rule || random.percent(3))) {
    item = add({.kind = Kind::Call, .callee = callee});
  } else if (depth < 2 && random.percent(15)) {
    item = add_choice(random, rule, depth + 1);
  } else {
    item = random.percent(15) ? add({Kind::Class, random.pick(kClasses)}) : add({Kind::Text, random.pick(kTexts)});
  }
  if (random.percent(20)) {
    const auto [min, max] = random.pick(kCounts);
    item = add({.kind = Kind::Repeat, .min = min, .max = max, .children = {item}});
  }
  return random.percent(9) ? add({.kind = random.percent(75) ? Kind::Not : Kind::And, .children = {item}}) : item;
}

void RandomPeg::write(std::uint32_t id, const std::string& prefix, std::string& line,
                      std::vector<Place>& places) const {
  const Part& part = parts_[id];
  const auto column = static_cast<std::uint32_t>(line.size() + 1);
  const bool grouped = part.kind == Kind::Choice && part.parent != UINT32_MAX;
  if (part.kind == Kind::Text) line += "'" + part.characters + "'";
  if (part.kind == Kind::Class) line += part.characters.empty() ? "." : "[" + part.characters + "]";
  if (part.kind == Kind::Call) line += prefix + std::to_string(part.callee);
  if (part.kind == Kind::And || part.kind == Kind::Not) line += part.kind == Kind::And ? "&" : "!";
  if (grouped) line += "(";
  for (const std::uint32_t child : part.children) {
    if (child != part.children.front()) line += part.kind == Kind::Choice ? " / " : " ";
    write(child, prefix, line, places);
  }
  if (grouped) line += ")";
  if (part.kind == Kind::Repeat && part.max == kEndless) {
    line += part.min == 0 ? "*" : part.min == 1 ? "+" : fmt::format("{{{},}}", part.min);
  } else if (part.kind == Kind::Repeat) {
    line += part.max == 1 ? "?" : fmt::format("{{{},{}}}", part.min, part.max);
  }
  places.push_back({id, 0, column, static_cast<std::uint32_t>(line.size() + 1)});
}

std::string RandomPeg::write(const std::string& prefix, std::vector<Place>& places) const {
  std::string text;
  for (std::uint32_t rule = 0; rule < rules_.size(); ++rule) {
    std::string line = fmt::format("{}{} <- ", prefix, rule);
    const std::size_t first = places.size();
    write(rules_[rule], prefix, line, places);
    for (std::size_t at = first; at < places.size(); ++at) places[at].line = rule + 1;
    text += line + "\n";
  }
  return text;
}

std::string RandomPeg::text(const std::string& prefix) const {
  std::vector<Place> places;
  return write(prefix, places);
}

RandomPeg::Outcome RandomPeg::run(const std::string& input, std::uint32_t rule) const {
  Run run(*this, input);
  const bool accepted = run.ordered(rules_[rule], 0) == std::ssize(input);
  if (run.loops) return {.loops = true};
  const Run::Ends ends = run.unordered(rules_[rule], 0);
  if (run.loops) return {.loops_unordered = true, .accepted = accepted};
  return {false, false, accepted, ends.all[input.size()], ends.departed[input.size()]};
}

std::uint64_t RandomPeg::calls(const std::string& input, std::uint32_t rule, std::uint64_t most) const {
  Run run(*this, input);
  run.most_calls = most;
  run.ordered(rules_[rule], 0);
  return run.calls;
}

std::uint32_t RandomPeg::part_at(std::uint32_t line, std::uint32_t column, std::uint32_t end_column) const {
  std::vector<Place> places;
  const std::string text = write("R", places);
  for (const Place& place : places) {
    if (place.line == line && place.column == column && place.end_column == end_column) return place.part;
  }
  throw std::out_of_range(fmt::format("no part at {}:{}-{} of\n{}", line, column, end_column, text));
}

bool RandomPeg::wins(std::uint32_t alternative, const std::string& input) const {
  // A lone item stands for its alternative, and a lone alternative for its group.
  while (parts_[parts_[alternative].parent].children.size() == 1) alternative = parts_[alternative].parent;
  Run run(*this, input);
  for (const std::uint32_t child : parts_[parts_[alternative].parent].children) {
    if (run.ordered(child, 0) != kFails) return child == alternative && !run.loops;
  }
  return false;
}

bool RandomPeg::is_used(std::uint32_t part, const std::string& input) const {
  Run run(*this, input);
  return run.ordered(rules_.front(), 0) == std::ssize(input) && !run.loops && run.uses(rules_.front(), 0, part);
}

std::vector<std::string> peg_inputs(std::size_t longest) {
  std::vector<std::string> inputs{""};
  for (std::size_t next = 0; inputs[next].size() < longest; ++next) {
    for (const char character : {'a', 'b', 'c'}) inputs.push_back(inputs[next] + character);
  }
  return inputs;
}

}  // namespace ambilint::testing
