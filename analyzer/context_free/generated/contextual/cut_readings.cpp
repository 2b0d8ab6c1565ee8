#include "analyzer/context_free/generated/contextual/cut_readings.h"

#include "analyzer/context_free/generated/contextual/steered_parser.h"

namespace ambilint {
namespace {

/// A tree as reports show it, with the means to walk it.
struct Outline {
  explicit Outline(const reports::Tree& shown) : tree(shown), after(shown.size()), leaves{0}, bytes{0} {
    for (std::size_t node = tree.size(); node-- > 0;) {
      after[node] = node + 1;
      for (std::uint32_t child = 0; child < tree[node].child_count; ++child) after[node] = after[after[node]];
    }
    for (const reports::TreeNode& node : tree) {
      leaves.push_back(leaves.back() + (node.rule.empty() ? 1 : 0));
      bytes.push_back(bytes.back() + node.text.size());
    }
  }

  [[nodiscard]] reports::Reading reading(std::uint32_t node) const {
    return {.tree = {tree.begin() + node, tree.begin() + after[node]}};
  }
  [[nodiscard]] std::size_t length(std::uint32_t node) const { return bytes[after[node]] - bytes[node]; }

  const reports::Tree& tree;
  std::vector<std::uint32_t> after;
  std::vector<std::uint32_t> leaves;  ///< before each node
  std::vector<std::size_t> bytes;     ///< likewise
};

/// The largest subtrees whose top differs: in its alternative, its tokens, or how its children share the text.
std::vector<std::pair<std::uint32_t, std::uint32_t>> differing_nodes(const Outline& first, const Outline& second) {
  std::vector<std::pair<std::uint32_t, std::uint32_t>> found;
  for (std::vector<std::pair<std::uint32_t, std::uint32_t>> pending{{0, 0}}; !pending.empty();) {
    const auto [one, other] = pending.back();
    pending.pop_back();
    const std::size_t others = pending.size();
    bool alike = first.tree[one] == second.tree[other];
    for (std::uint32_t left = one + 1, right = other + 1; alike && left < first.after[one];
         left = first.after[left], right = second.after[right]) {
      const bool is_leaf = first.tree[left].rule.empty();
      alike = is_leaf ? first.tree[left] == second.tree[right]
                      : first.tree[left].rule == second.tree[right].rule && first.length(left) == second.length(right);
      if (!is_leaf) pending.emplace_back(left, right);
    }
    if (alike) continue;
    pending.resize(others);
    found.emplace_back(one, other);
  }
  return found;
}

void add_if_new(std::vector<reports::Reading>& readings, const reports::Reading& reading, std::size_t most) {
  if (readings.size() < most && std::ranges::count(readings, reading.tree, &reports::Reading::tree) == 0) {
    readings.push_back({.tree = reading.tree});
  }
}

}  // namespace

std::vector<Tokenized> cuts_to_show(Workbench& workbench, std::string_view text, std::uint32_t most, Budget& budget) {
  const Language& language = workbench.language();
  Cutter cutter(workbench);
  const bool steered = language.grammar.conventions.generator.is_lr() && language.table;
  Tokenized furthest;
  for (std::uint32_t entry = 0; entry < language.network.entries.size(); ++entry) {
    if (steered) {
      const SteeredLexer::Run run = SteeredLexer(cutter).run(text, entry, budget);
      if (run.end == LrMachine::Step::Accepted) return {cutter.tokenized(run.cut)};
    }
    const std::vector<Cut> cuts = cutter.cuts({text, entry}, steered ? 1 : most, budget);
    if (budget.exhausted()) throw JobError("the input has too many readings to parse; a higher `--effort` allows more");
    std::vector<Tokenized> shown;
    shown.reserve(cuts.size());
    for (const Cut& cut : cuts) shown.push_back(cutter.tokenized(cut));
    if (!shown.empty()) return shown;
    Tokenized read = cutter.furthest();
    if (entry == 0 || read.error_offset.value_or(kNone) > furthest.error_offset.value_or(kNone))
      furthest = std::move(read);
  }
  return {furthest};
}

void add_other_cut(reports::ParseReport& report, const Tokenized& cut, const reports::ParseReport& other,
                   std::string_view text, const TextPositions& positions, std::size_t most) {
  if (!report.accepted || !other.accepted) return;
  const Outline first(report.readings[0].tree);
  const Outline second(other.readings[0].tree);
  for (const auto& [one, rival] : differing_nodes(first, second)) {
    const std::size_t first_leaf = first.leaves[one];
    const std::size_t end_leaf = std::min<std::size_t>(first.leaves[first.after[one]], cut.lexemes.size());
    const std::uint32_t begin = first_leaf < cut.lexemes.size() ? cut.lexemes[first_leaf].begin : text.size();
    const std::uint32_t end = first_leaf < end_leaf ? cut.lexemes[end_leaf - 1].end : begin;
    const reports::Location location = positions.locate(begin, end);
    auto place = std::ranges::lower_bound(report.places, location, {}, &reports::AmbiguousPlace::location);
    if (place == report.places.end() || place->location != location) {
      place =
          report.places.insert(place, {location, std::string(text.substr(begin, end - begin)), {first.reading(one)}});
    }
    if (!place->partial) add_if_new(place->readings, second.reading(rival), most);
  }
  for (const reports::Reading& reading : other.readings) add_if_new(report.readings, reading, most);
  // A blank may tell the cuts apart, and what was taken for the only reading no longer is.
  for (reports::Reading& reading : report.readings) reading = {.tree = std::move(reading.tree)};
}

}  // namespace ambilint
