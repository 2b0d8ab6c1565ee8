#include "analyzer/commands/compare/search/smaller_texts.h"

namespace ambilint::comparison {
namespace {

constexpr std::size_t kMostSiblingsDropped = 4;

std::string with_single_blanks(std::string_view text) {
  std::string tidy;
  for (const char byte : text) {
    if (byte != ' ' || (!tidy.empty() && tidy.back() != ' ')) tidy += byte;
  }
  if (tidy.ends_with(' ')) tidy.pop_back();
  return tidy;
}

std::pair<std::size_t, std::size_t> size_of(const std::string& text) {
  return {text.size() - std::ranges::count(text, ' '), text.size()};
}

}  // namespace

std::vector<std::string> smaller_texts(const Run& accepted, const Side& side, Prober& prober, Budget& budget) {
  const std::string& text = accepted.text;
  std::set<std::pair<std::pair<std::size_t, std::size_t>, std::string>> found;
  const auto replace = [&](Stretch bytes, std::string_view by) {
    if (!budget.spend(1 + (text.size() / 8))) return;
    const std::string plain = text.substr(0, bytes.begin).append(by) + text.substr(bytes.end);
    if (std::string tidy = with_single_blanks(plain); size_of(tidy) < size_of(text))
      found.emplace(size_of(tidy), std::move(tidy));
  };
  replace({}, "");
  for (std::uint32_t at = 0; !accepted.trees.empty() && at < accepted.trees.front().size(); ++at) {
    const Outline& tree = accepted.trees.front();
    if (tree[at].is_leaf() || tree[at].bytes.empty()) continue;
    const RuleId rule = side.rule_of(tree[at].production);
    if (const std::optional<std::string>& shortest = prober.shortest_text(rule, budget))
      replace(tree[at].bytes, *shortest);
    for (std::uint32_t inner = at + 1; inner < tree[at].after; ++inner) {
      if (!tree[inner].is_leaf() && side.rule_of(tree[inner].production) == rule)
        replace(tree[at].bytes, tree[inner].bytes.in(text));
    }
    std::vector<std::uint32_t> children = tree.children(at);
    std::erase_if(children, [&](std::uint32_t child) {
      return tree[child].bytes.in(text).find_first_not_of(' ') == std::string_view::npos;
    });
    for (std::size_t first = 0; first < children.size(); ++first) {
      for (std::size_t last = first; last < std::min(children.size(), first + kMostSiblingsDropped); ++last)
        replace({tree[children[first]].bytes.begin, tree[children[last]].bytes.end}, "");
    }
  }
  std::vector<std::string> texts;
  texts.reserve(found.size());
  for (const auto& [size, smaller] : found) texts.push_back(smaller);
  return texts;
}

}  // namespace ambilint::comparison
