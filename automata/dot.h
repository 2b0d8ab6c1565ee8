// Pictures of automata, in Graphviz's DOT.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace ambilint::automata {

struct Diagram {
  enum class Tone : std::uint8_t { Plain, Greyed, Stressed };
  enum class Shape : std::uint8_t { State, Accepting, Caption };
  enum class Line : std::uint8_t { Solid, Dashed, Dotted };
  struct Node {
    std::string label;
    Shape shape = Shape::State;
    Tone tone = Tone::Plain;
  };
  struct Arrow {
    std::uint32_t from;
    std::uint32_t to;
    std::string label;
    Line line = Line::Solid;
    Tone tone = Tone::Plain;
  };

  std::string title;
  std::vector<Node> nodes;
  std::vector<Arrow> arrows;

  std::uint32_t add(Node node) {
    nodes.push_back(std::move(node));
    return nodes.size() - 1;
  }
};

/// Labels are plain UTF-8, and may have several lines. Arrows that differ only in their labels are drawn as one.
[[nodiscard]] std::string to_dot(const Diagram& diagram);

}  // namespace ambilint::automata
