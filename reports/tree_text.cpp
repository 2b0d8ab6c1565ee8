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

constexpr std::size_t kLongestForm = 78;
/// So much of what the forms share stays on either side of where they differ, and more than this is worth marking.
constexpr std::size_t kContextKept = 12;
constexpr std::size_t kLongestSharedText = 28;
constexpr std::size_t kLongestDifferingText = 64;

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

using Characters = std::vector<std::string_view>;

std::string joined(const Characters& characters, std::size_t begin, std::size_t end) {
  std::string text;
  for (std::size_t at = begin; at < end; ++at) text += characters[at];
  return text;
}

/// Forms as characters, and how many they all begin and end with, in whole words.
struct Aligned {
  explicit Aligned(const std::vector<std::string>& texts) {
    for (const std::string& text : texts) forms.push_back(characters_of(text));
    if (forms.size() < 2) return;
    const Characters& first = forms.front();
    const std::size_t shortest = std::ranges::min(forms, {}, &Characters::size).size();
    const auto all = [&](const auto& holds) { return std::ranges::all_of(forms, holds); };
    const auto parts_words = [](std::string_view character) {
      return character == " " || character == "⟨" || character == "⟩" || character == "(" || character == ")";
    };
    while (head < shortest && all([&](const Characters& form) { return form[head] == first[head]; })) ++head;
    while (head > 0 && !parts_words(first[head - 1])) --head;
    const auto from_end = [&](const Characters& form) { return form[form.size() - 1 - tail]; };
    while (head + tail < shortest && all([&](const Characters& form) { return from_end(form) == from_end(first); }))
      ++tail;
    while (tail > 0 && !parts_words(first[first.size() - tail])) --tail;
  }

  std::vector<Characters> forms;
  std::size_t head = 0;
  std::size_t tail = 0;
};

/// Of `form`, only the places where it first differs from each of `all`.
std::string round_differences(const Characters& form, const std::vector<Characters>& all) {
  std::set<std::size_t> places;
  for (const Characters& other : all) {
    if (other != form) places.insert(std::ranges::mismatch(form, other).in1 - form.begin());
  }
  const std::size_t width = (kLongestForm - 1) / std::max<std::size_t>(places.size(), 1) - 1;
  std::string text;
  std::size_t end = 0;
  for (const std::size_t place : places) {
    const std::size_t begin = std::max(end, place - std::min({place, width / 3, kContextKept}));
    text += begin > end ? "…" : "";
    end = std::min(form.size(), begin + width);
    text += joined(form, begin, end);
  }
  return end < form.size() ? text + "…" : text;
}

/// Leaves out what long forms share at either end, and then their middles, or else all but where they part, unless two
/// would then look alike.
void shorten(std::vector<std::string>& forms) {
  const Aligned aligned(forms);
  std::size_t longest = 0;
  for (const Characters& form : aligned.forms) longest = std::max(longest, form.size());
  if (longest <= kLongestForm) return;
  const auto spare = [](std::size_t shared, std::size_t wanted) {
    return shared > kContextKept + 1 && wanted > 0 ? std::min(shared - kContextKept, wanted + 1) : 0;
  };
  const std::size_t tail = spare(aligned.tail, longest - kLongestForm);
  const std::size_t head = spare(aligned.head, longest - kLongestForm - (tail == 0 ? 0 : tail - 1));
  std::vector<std::string> trimmed;
  std::vector<std::string> cut;
  for (const Characters& form : aligned.forms) {
    trimmed.push_back((head > 0 ? "…" : "") + joined(form, head, form.size() - tail) + (tail > 0 ? "…" : ""));
    const Characters rest = characters_of(trimmed.back());
    constexpr std::size_t kEnd = kLongestForm / 3;
    cut.push_back(rest.size() <= kLongestForm
                      ? trimmed.back()
                      : joined(rest, 0, kLongestForm - kEnd - 1) + "…" + joined(rest, rest.size() - kEnd, rest.size()));
  }
  const auto apart = [&] {
    return std::set(cut.begin(), cut.end()).size() == std::set(forms.begin(), forms.end()).size();
  };
  if (!apart()) {
    for (std::size_t at = 0; at < cut.size(); ++at) cut[at] = round_differences(aligned.forms[at], aligned.forms);
  }
  forms = apart() ? std::move(cut) : std::move(trimmed);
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

bool TreeComparison::is_in_all(std::size_t reading, std::size_t at) const {
  const TreeShape& own = shapes_[reading];
  for (std::size_t i = 0; i < size(); ++i) {
    const TreeShape& other = shapes_[i];
    bool found = false;
    for (std::size_t node = roots_[i]; node < other.end(roots_[i]) && !found; ++node) {
      found = other.tokens_before(node) == own.tokens_before(at) && other.tokens_in(node) == own.tokens_in(at) &&
              other.node(node) == own.node(at);
    }
    if (!found) return false;
  }
  return size() > 1;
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

std::vector<std::string> difference_marks(const std::vector<std::string>& forms) {
  const Aligned aligned(forms);
  std::vector<std::string> marks;
  for (const Characters& form : aligned.forms) {
    if (aligned.head + aligned.tail <= kContextKept || form.size() < 2 * kContextKept) return {};
    const std::size_t width = display_width(joined(form, aligned.head, form.size() - aligned.tail));
    marks.push_back(std::string(display_width(joined(form, 0, aligned.head)), ' ') +
                    std::string(std::max<std::size_t>(width, 1), '^'));
  }
  return marks;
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
