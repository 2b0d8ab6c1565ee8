#include "analyzer/testing/paper_grouper.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace ambilint::testing {
namespace {

constexpr char kGroup = '(';

bool has(const std::string& set, char label) { return set.find(label) != std::string::npos; }

std::string list_of(const std::string& set) {
  std::string text;
  for (const char label : set) text += fmt::format("\"{}{}\", ", label, label == kGroup ? ")" : "");
  return '[' + text + ']';
}

/// A bit of `enclosed` for each node but the root, since a pair round the whole, or a second pair, changes nothing.
std::string placement(const std::string& tree, std::uint32_t enclosed) {
  std::string input;
  std::vector<bool> open;
  enclosed <<= 1;
  for (const char letter : tree) {
    if (letter == '[') {
      open.push_back((enclosed & 1) != 0);
      enclosed >>= 1;
    }
    if (letter != '[' && letter != ']') {
      input += letter;
    } else if (open.back()) {
      input += letter == '[' ? '(' : ')';
    }
    if (letter == ']') open.pop_back();
  }
  return input;
}

std::uint32_t placements_of(const std::string& tree) { return 1U << (std::ranges::count(tree, '[') - 1); }

}  // namespace

PaperGrouper::PaperGrouper(std::uint64_t seed) : random_(seed) {
  const std::uint32_t count = 2 + random_.below(4);
  const std::uint32_t percent = 70 + 9 * random_.below(4);
  for (std::uint32_t at = 0; at < count; ++at) operators_[static_cast<char>('a' + at)] = {};
  root_ = random_set(percent + 10);
  for (auto& [name, made] : operators_) {
    const std::uint32_t fixity = name == 'a' ? 0 : random_.below(10);
    if (fixity >= 1 && fixity <= 7) made.left = random_set(random_.percent(20) ? 40 : percent);
    if (fixity >= 4) made.right = random_set(percent);
  }
  const std::array<std::string, 8> directions = {"left",   "left",   "right",  "right",
                                                 "either", "either", "either", "none"};
  for (const auto& [first, before] : operators_) {
    for (const auto& [second, after] : operators_) {
      if (before.right && after.left) binds_[{first, second}] = random_.pick(directions);
    }
  }
}

std::string PaperGrouper::random_set(std::uint32_t percent) {
  std::string set = random_.percent(percent) ? "(" : "";
  for (const auto& [name, each] : operators_) set += random_.percent(percent) ? std::string{name} : "";
  return set;
}

std::string PaperGrouper::toml() const {
  std::string text = fmt::format("root = {}\nbind = [\n", list_of(root_));
  for (const auto& [pair, direction] : binds_) {
    text += fmt::format("  {{ first = \"{}\", second = \"{}\", direction = \"{}\" }},\n", pair.first, pair.second,
                        direction);
  }
  text += "]\n[operators]\n";
  for (const auto& [name, each] : operators_) {
    text += fmt::format("{} = {{ fixity = \"{}\"{}{} }}\n", name,
                        each.left ? (each.right ? "infix" : "postfix") : (each.right ? "prefix" : "atom"),
                        each.left ? ", left = " + list_of(*each.left) : "",
                        each.right ? ", right = " + list_of(*each.right) : "");
  }
  return text;
}

std::set<std::pair<std::string, int>> PaperGrouper::breaches() const {
  const auto in_root = [&](char label) { return has(root_, label); };
  std::set<std::pair<std::string, int>> found;
  for (const auto& [name, each] : operators_) {
    if (each.right && !has(*each.right, kGroup)) found.insert({{name}, 1});
    if (each.right && !std::ranges::all_of(*each.right, in_root)) found.insert({{name}, 2});
    if (!each.left) continue;
    const bool never_enclosed = !has(*each.left, kGroup) || std::ranges::none_of(*each.left, in_root);
    const bool always_enclosed = has(*each.left, kGroup) && std::ranges::all_of(*each.left, in_root);
    if (!never_enclosed && !always_enclosed) found.insert({{name}, 3});
  }
  return found;
}

/// One sequence for each choice of a tree in each group.
std::set<PaperGrouper::Pieces> PaperGrouper::pieces_of(const std::string& input) {
  std::set<Pieces> sequences = {{}};
  for (std::size_t at = 0; at < input.size(); ++at) {
    Pieces choices;
    if (input[at] == '(') {
      const std::size_t begin = at + 1;
      for (int depth = 1; depth > 0;) {
        ++at;
        depth += input.at(at) == '(' ? 1 : input[at] == ')' ? -1 : 0;
      }
      for (const std::string& tree : trees_of(input.substr(begin, at - begin)))
        choices.push_back({.label = kGroup, .text = tree});
    } else {
      const Operator& used = operators_.at(input[at]);
      choices = {{input[at], used.left.has_value(), used.right.has_value(), fmt::format("[{}]", input[at])}};
    }
    for (const Pieces& before : std::exchange(sequences, {})) {
      for (const Piece& choice : choices) {
        Pieces longer = before;
        longer.push_back(choice);
        sequences.insert(std::move(longer));
      }
    }
  }
  return sequences;
}

/// The premises of L-Edge and L-Mid, or of R-Edge and R-Mid.
bool PaperGrouper::may_go(const Pieces& pieces, std::size_t at, bool left) const {
  const bool is_first = at == 0;
  const bool is_last = at + 1 == pieces.size();
  if (pieces[at].left_open || pieces[at].right_open) return false;
  if ((!is_first && !pieces[at - 1].right_open) || (!is_last && !pieces[at + 1].left_open)) return false;
  const bool before = !is_first && has(*operators_.at(pieces[at - 1].label).right, pieces[at].label);
  const bool after = !is_last && has(*operators_.at(pieces[at + 1].label).left, pieces[at].label);
  if (!before || !after) return left ? before : after;
  const std::string& direction = binds_.at({pieces[at - 1].label, pieces[at + 1].label});
  return direction == "either" || direction == (left ? "left" : "right");
}

const std::set<std::string>& PaperGrouper::trees_of(const std::string& input) {
  if (const auto known = parsed_.find(input); known != parsed_.end()) return known->second;
  std::set<std::string> trees;
  for (std::set<Pieces> sequences = pieces_of(input); !sequences.empty();) {
    for (const Pieces& pieces : std::exchange(sequences, {})) {
      if (pieces.size() == 1 && !pieces[0].left_open && !pieces[0].right_open && has(root_, pieces[0].label))
        trees.insert(pieces[0].text);
      for (std::size_t at = 0; at < pieces.size(); ++at) {
        for (const bool left : {true, false}) {
          if (!may_go(pieces, at, left)) continue;
          Pieces next = pieces;
          Piece& parent = next[left ? at - 1 : at + 1];
          parent.text.insert(left ? parent.text.size() - 1 : 1, pieces[at].text);
          (left ? parent.right_open : parent.left_open) = false;
          next.erase(next.begin() + at);
          sequences.insert(std::move(next));
        }
      }
    }
  }
  return parsed_[input] = std::move(trees);
}

std::optional<std::string> PaperGrouper::spelling_of(const std::string& tree) {
  for (int pairs = 0; 1U << pairs <= placements_of(tree); ++pairs) {
    for (std::uint32_t enclosed = 0; enclosed < placements_of(tree); ++enclosed) {
      if (std::popcount(enclosed) == pairs && trees_of(placement(tree, enclosed)) == std::set{tree})
        return placement(tree, enclosed);
    }
  }
  return std::nullopt;
}

std::vector<std::string> PaperGrouper::operands_for(const std::optional<std::string>& set, std::uint32_t nodes) const {
  if (!set) return std::vector<std::string>(nodes == 0 ? 1 : 0);
  std::vector<std::string> operands;
  for (const auto& [label, tree] : trees_by_size_[nodes]) {
    if (has(*set, label) || (has(*set, kGroup) && has(root_, label))) operands.push_back(tree);
  }
  return operands;
}

std::optional<std::string> PaperGrouper::unwritable_tree(std::uint32_t nodes) {
  trees_by_size_.assign(nodes + 1, {});
  for (std::uint32_t size = 1; size <= nodes; ++size) {
    for (const auto& [name, top] : operators_) {
      for (std::uint32_t on_left = 0; on_left < size; ++on_left) {
        for (const std::string& left : operands_for(top.left, on_left)) {
          for (const std::string& right : operands_for(top.right, size - 1 - on_left)) {
            trees_by_size_[size].emplace_back(name, '[' + left + name + right + ']');
          }
        }
      }
    }
    for (const auto& [label, tree] : trees_by_size_[size]) {
      bool has_input = false;
      bool written = !has(root_, label);
      for (std::uint32_t enclosed = placements_of(tree); enclosed-- > 0 && !written;) {
        const std::set<std::string>& trees = trees_of(placement(tree, enclosed));
        has_input = has_input || trees.contains(tree);
        written = trees.size() == 1 && trees.contains(tree);
      }
      if (has_input && !written) return tree;
    }
  }
  return std::nullopt;
}

std::string PaperGrouper::random_input(std::uint32_t operators) {
  std::string input;
  std::uint32_t open = 0;
  for (bool after_operand = false; operators > 0; --operators) {
    if (after_operand ? open > 0 && random_.percent(50) : random_.percent(15)) {
      input += after_operand ? ')' : '(';
      open += after_operand ? -1 : 1;
    }
    std::string fitting;
    for (const auto& [name, each] : operators_)
      fitting += each.left.has_value() == after_operand ? std::string{name} : "";
    if (fitting.empty()) break;
    input += random_.pick(fitting);
    after_operand = !operators_[input.back()].right;
  }
  const bool lacks_operand = input.back() != ')' && operators_[input.back()].right;
  return input + (lacks_operand ? "a" : "") + std::string(open, ')');
}

std::string bracketed(const reports::Tree& tree) {
  std::string text;
  std::vector<std::uint32_t> children_left;
  for (const reports::TreeNode& node : tree) {
    if (!children_left.empty()) --children_left.back();
    text += node.rule.empty() ? node.text : "[";
    if (!node.rule.empty()) children_left.push_back(node.child_count);
    for (; !children_left.empty() && children_left.back() == 0; children_left.pop_back()) text += ']';
  }
  return text;
}

std::string without_blanks(std::string text) {
  std::erase(text, ' ');
  return text;
}

}  // namespace ambilint::testing
