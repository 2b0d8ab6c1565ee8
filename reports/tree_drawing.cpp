#include "reports/tree_drawing.h"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "reports/markup.h"
#include "reports/printable.h"

namespace ambilint::reports {
namespace {

constexpr std::size_t kMaxBoxes = 400;
constexpr std::size_t kLongestLabel = 32;
// In pixels, for the style sheet's 13-pixel monospaced type.
constexpr std::size_t kCharacterWidth = 8;
constexpr std::size_t kPadding = 12;
constexpr std::size_t kGap = 8;
constexpr std::size_t kBoxHeight = 22;
constexpr std::size_t kRowHeight = 42;

struct Box {
  std::string label;
  std::string_view style;  ///< `token`, `shared` or `differs`
  std::size_t parent = 0;
  std::size_t row = 0;
  std::size_t children_width = 0;
  std::size_t next_child_left = 0;
  std::size_t centre = 0;

  [[nodiscard]] std::size_t width() const { return kCharacterWidth * display_width(label) + kPadding; }
  [[nodiscard]] std::size_t room() const { return std::max(width() + kGap, children_width); }
};

/// In preorder.
std::vector<Box> boxes_of(const TreeComparison& comparison, std::size_t reading) {
  const TreeShape& shape = comparison.shape(reading);
  std::vector<Box> boxes;
  std::vector<std::size_t> open;
  const auto add = [&](const std::string& label, std::string_view style) {
    boxes.push_back(
        {abridged(visible_blanks(label), kLongestLabel), style, open.empty() ? 0 : open.back(), open.size()});
  };
  const auto enter = [&](std::size_t at) {
    const TreeNode& node = shape.node(at);
    if (is_token(node)) {
      add(text_of_token(node), "token");
      return false;
    }
    const bool is_shared = comparison.is_shared(reading, at);
    add(is_shared && !is_labelled(node) ? node.rule : node.label,
        is_shared || (boxes.size() <= kMaxBoxes && comparison.is_in_all(reading, at)) ? "shared" : "differs");
    open.push_back(boxes.size() - 1);
    if (!is_shared) return true;
    if (shape.tokens_in(at) > 0) add(shape.text(at, comparison.over_characters()), "token");
    open.pop_back();
    return false;
  };
  walk(shape, comparison.root(reading), enter, [&](std::size_t) { open.pop_back(); });
  return boxes;
}

/// Gives each box the middle of the room that its subtree needs, and returns the number of rows.
std::size_t lay_out(std::vector<Box>& boxes) {
  for (std::size_t i = boxes.size() - 1; i > 0; --i) boxes[boxes[i].parent].children_width += boxes[i].room();
  const std::size_t last_row = std::ranges::max(boxes, {}, &Box::row).row;
  for (Box& box : boxes) {
    std::size_t left = 0;
    if (&box != &boxes.front()) {
      left = boxes[box.parent].next_child_left;
      boxes[box.parent].next_child_left += box.room();
    }
    box.centre = left + box.room() / 2;
    box.next_child_left = box.centre - box.children_width / 2;
    if (box.style == "token") box.row = last_row;
  }
  return last_row + 1;
}

}  // namespace

std::string draw_tree(const TreeComparison& comparison, std::size_t reading, const std::string& description) {
  std::vector<Box> boxes = boxes_of(comparison, reading);
  if (boxes.size() > kMaxBoxes) return "";
  const std::size_t rows = lay_out(boxes);
  const auto top = [](std::size_t row) { return row * kRowHeight + 2; };

  std::string edges;
  std::string nodes;
  for (const Box& box : boxes) {
    if (const Box& parent = boxes[box.parent]; &box != &parent) {
      edges += fmt::format("M{} {}L{} {}V{}", parent.centre, top(parent.row) + kBoxHeight, box.centre,
                           top(parent.row + 1), top(box.row));
    }
    nodes += fmt::format(
        R"(<g class="{}"><rect x="{}" y="{}" width="{}" height="{}" rx="5"/><text x="{}" y="{}">{}</text></g>)",
        box.style, box.centre - box.width() / 2, top(box.row), box.width(), kBoxHeight, box.centre,
        top(box.row) + kBoxHeight / 2, escape_markup(box.label));
  }
  // A wide tree shrinks to fit for as long as it stays legible, and then scrolls.
  const std::size_t width = boxes.front().room();
  return fmt::format(
      R"(<svg role="img" aria-label="{0}" width="{1}" viewBox="0 0 {1} {2}" style="min-width: {3}px"><path d="{4}"/>{5}</svg>)",
      escape_markup(description), width, top(rows - 1) + kBoxHeight + 2, width * 3 / 4, edges, nodes);
}

}  // namespace ambilint::reports
