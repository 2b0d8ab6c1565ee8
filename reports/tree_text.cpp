#include "reports/tree_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <tuple>

#include "reports/printable.h"

namespace ambilint::reports {
namespace {

constexpr std::size_t kLongestForm = 400;
constexpr std::size_t kLongestSharedText = 48;
constexpr std::size_t kLongestDifferingText = 120;

/// Writes `name⟨…⟩` round the text that each node spans.
class SpanWriter {
 public:
  explicit SpanWriter(bool over_characters) : over_characters_(over_characters) {}

  void open(const std::string& name) {
    separate();
    out_ += printable(name) + "⟨";
    after_item_ = false;
  }
  void close() {
    flush();
    out_ += "⟩";
    after_item_ = true;
  }
  void text(const std::string& text) {
    if (!over_characters_ && !pending_.empty()) pending_ += ' ';
    pending_ += text;
  }
  [[nodiscard]] std::string finish() && {
    flush();
    return std::move(out_);
  }

 private:
  void flush() {
    if (pending_.empty()) return;
    if (after_item_) out_ += ' ';
    out_ += visible_blanks(pending_);
    pending_.clear();
    after_item_ = true;
  }
  void separate() {
    flush();
    if (after_item_) out_ += ' ';
  }

  bool over_characters_;
  bool after_item_ = false;
  std::string pending_;
  std::string out_;
};

/// Cuts long forms down to the stretch where they first part.
void shorten(std::vector<std::string>& forms) {
  if (std::ranges::none_of(forms, [](const std::string& form) { return form.size() > kLongestForm; })) return;
  std::size_t common = forms.size() > 1 ? forms.front().size() : 0;
  for (const std::string& form : forms) {
    common = std::min(common, static_cast<std::size_t>(std::ranges::mismatch(form, forms.front()).in1 - form.begin()));
  }
  const std::size_t cut = common > kLongestForm / 2 ? forms.front().rfind(' ', common - kLongestForm / 4) : 0;
  for (std::string& form : forms) {
    if (cut != 0 && cut != std::string::npos) form.replace(0, cut, "…");
    form = abridged(form, kLongestForm);
  }
}

}  // namespace

TreeComparison::TreeComparison(const std::vector<Reading>& readings, bool over_characters)
    : over_characters_(over_characters) {
  if (std::ranges::any_of(readings, [](const Reading& reading) { return reading.tree.empty(); })) return;
  for (const Reading& reading : readings) shapes_.emplace_back(reading.tree);
  roots_.resize(size());
  while (size() > 1 && descend()) {
  }
  find_shared();
}

/// Moves every root to one child, if the readings agree on all the rest.
bool TreeComparison::descend() {
  std::vector<std::vector<std::size_t>> children;
  std::set<std::size_t> differing;
  const TreeNode& first = shapes_[0].node(roots_[0]);
  for (std::size_t i = 0; i < size(); ++i) {
    if (shapes_[i].node(roots_[i]) != first) return false;
    children.push_back(shapes_[i].children(roots_[i]));
    if (children[i].size() != children[0].size()) return false;
    for (std::size_t k = 0; k < children[i].size(); ++k) {
      if (shapes_[i].hash(children[i][k]) != shapes_[0].hash(children[0][k])) differing.insert(k);
    }
  }
  if (differing.size() != 1) return false;
  const std::size_t k = *differing.begin();
  for (std::size_t i = 0; i < size(); ++i) {
    // Children of two rules are a choice that this node makes, so it has to be seen.
    const TreeNode& child = shapes_[i].node(children[i][k]);
    if (is_token(child) || child.rule != shapes_[0].node(children[0][k]).rule) return false;
  }
  for (std::size_t i = 0; i < size(); ++i) roots_[i] = children[i][k];
  return true;
}

void TreeComparison::find_shared() {
  // A tree lacks its grouping parentheses, so a place may agree as counted from one end only.
  using Place = std::tuple<std::uint64_t, bool, std::size_t>;
  const auto places = [&](std::size_t i, std::size_t at) {
    const TreeShape& shape = shapes_[i];
    return std::array{Place(shape.hash(at), false, shape.tokens_before(at)),
                      Place(shape.hash(at), true, shape.tokens_after(at))};
  };
  std::map<Place, std::size_t> readings_with;
  for (std::size_t i = 0; i < size(); ++i) {
    for (std::size_t at = roots_[i]; at < shapes_[i].end(roots_[i]); ++at) {
      for (const Place& place : places(i, at)) {
        if (std::size_t& count = readings_with[place]; count == i) ++count;
      }
    }
  }
  for (std::size_t i = 0; i < size(); ++i) {
    std::vector<bool>& shared = shared_.emplace_back(shapes_[i].end(0));
    for (std::size_t at = roots_[i] + 1; size() > 1 && at < shapes_[i].end(roots_[i]); ++at) {
      shared[at] =
          std::ranges::any_of(places(i, at), [&](const Place& place) { return readings_with[place] == size(); });
    }
  }
}

bool TreeComparison::has_context() const {
  if (size() < 2) return false;
  const TreeShape& shape = shapes_[0];
  for (std::size_t at = 0; at < shape.end(0); ++at) {
    const bool is_outside = at < roots_[0] || at >= shape.end(roots_[0]);
    // The end of the input is a token without text.
    if (is_outside && is_token(shape.node(at)) && !shape.node(at).text.empty()) return true;
  }
  return false;
}

std::string TreeComparison::differing_text() const {
  std::size_t fullest = 0;  // one reading's tokens may be another's grouping parentheses
  for (std::size_t i = 1; i < size(); ++i) {
    if (shapes_[i].tokens_in(roots_[i]) > shapes_[fullest].tokens_in(roots_[fullest])) fullest = i;
  }
  return abridged(visible_blanks(shapes_[fullest].text(roots_[fullest], over_characters_)), kLongestDifferingText);
}

bool TreeComparison::is_all_labelled() const {
  for (std::size_t i = 0; i < size(); ++i) {
    for (std::size_t at = roots_[i]; at < shapes_[i].end(roots_[i]);) {
      if (!is_token(shapes_[i].node(at)) && !is_labelled(shapes_[i].node(at))) return false;
      at = is_shared(i, at) ? shapes_[i].end(at) : at + 1;
    }
  }
  return true;
}

std::string TreeComparison::label_form(std::size_t reading) const {
  const TreeShape& shape = shapes_[reading];
  std::string out;
  bool is_first_child = true;
  const auto enter = [&](std::size_t at) {
    if (is_token(shape.node(at))) return false;
    out += (is_first_child ? "" : ", ") + printable(shape.node(at).label);
    const bool has_subtrees = shape.end(at) - at - 1 > shape.tokens_in(at);
    is_first_child = has_subtrees && !is_shared(reading, at);
    if (has_subtrees) out += is_first_child ? "(" : "(…)";
    return is_first_child;
  };
  walk(shape, roots_[reading], enter, [&](std::size_t) { out += ')'; });
  return out;
}

std::string TreeComparison::span_form(std::size_t reading, Detail detail, bool numbered) const {
  const TreeShape& shape = shapes_[reading];
  const std::size_t root = roots_[reading];
  const bool is_terse = detail == Detail::Terse;
  // A unit step is told by the node that it leads to, but the first one from the root is often the very choice at
  // issue.
  const auto is_left_out = [&](std::size_t at) {
    if (!is_terse || at == root || !shape.is_unit(at)) return false;
    return shape.is_unit(at - 1) ? at > root + 1 : !is_shared(reading, at + 1);
  };
  SpanWriter writer(over_characters_);
  const auto enter = [&](std::size_t at) {
    const TreeNode& node = shape.node(at);
    if (is_token(node)) {
      writer.text(text_of_token(node));
      return false;
    }
    if (detail == Detail::Everything || !is_shared(reading, at)) {
      if (!is_left_out(at)) writer.open(numbered || is_labelled(node) ? node.label : node.rule);
      return true;
    }
    const std::string text = shape.text(at, over_characters_);
    const bool is_bare = is_terse && shape.tokens_in(at) == 1 && !shape.is_unit(at - 1) &&
                         text.find_first_not_of(" \t\n\r") != std::string::npos;
    if (!is_bare) writer.open(node.rule);
    writer.text(abridged(text, kLongestSharedText));
    if (!is_bare) writer.close();
    return false;
  };
  walk(shape, root, enter, [&](std::size_t at) {
    if (!is_left_out(at)) writer.close();
  });
  return std::move(writer).finish();
}

std::vector<std::string> TreeComparison::forms() const {
  std::vector<std::string> forms(size());
  const auto tells_apart = [&](const auto& form_of) {
    for (std::size_t i = 0; i < size(); ++i) forms[i] = form_of(i);
    return std::set(forms.begin(), forms.end()).size() == size();
  };
  constexpr std::array<std::pair<Detail, bool>, 5> kPlainestFirst = {{{Detail::Terse, false},
                                                                      {Detail::SharedSubtreesFolded, false},
                                                                      {Detail::Terse, true},
                                                                      {Detail::SharedSubtreesFolded, true},
                                                                      {Detail::Everything, true}}};
  bool apart = is_all_labelled() && tells_apart([&](std::size_t i) { return label_form(i); });
  for (const auto& style : kPlainestFirst) {
    apart = apart || tells_apart([&](std::size_t i) { return span_form(i, style.first, style.second); });
  }
  shorten(forms);
  return forms;
}

std::string tree_outline(const Tree& tree, bool over_characters) {
  constexpr std::size_t kDeepestIndent = 30;  // so that the output grows only in proportion to the tree
  if (tree.empty()) return "";
  const TreeShape shape(tree);
  std::string out;
  std::size_t depth = 0;
  std::string tokens;  // a run of them shares a line
  const auto add_line = [&](const std::string& text) {
    out.append(2 * std::min(depth, kDeepestIndent), ' ');
    out += depth > kDeepestIndent ? fmt::format("[{}] {}\n", depth, text) : text + '\n';
  };
  const auto flush_tokens = [&] {
    if (!tokens.empty()) add_line(visible_blanks(tokens));
    tokens.clear();
  };
  const auto enter = [&](std::size_t at) {
    const TreeNode& node = shape.node(at);
    if (is_token(node)) {
      tokens += (over_characters || tokens.empty() ? "" : " ") + text_of_token(node);
      return false;
    }
    flush_tokens();
    const bool has_subtrees = shape.end(at) - at - 1 > shape.tokens_in(at);
    const std::string name =
        printable(is_labelled(node) && node.label != node.rule ? node.rule + " " + node.label : node.label);
    add_line(has_subtrees ? name : fmt::format("{}⟨{}⟩", name, visible_blanks(shape.text(at, over_characters))));
    if (has_subtrees) ++depth;
    return has_subtrees;
  };
  walk(shape, 0, enter, [&](std::size_t) {
    flush_tokens();
    --depth;
  });
  flush_tokens();
  return out;
}

}  // namespace ambilint::reports
