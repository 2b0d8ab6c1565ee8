#include "automata/dot.h"

#include <fmt/core.h>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/graphviz.hpp>
#include <map>
#include <sstream>

#include "automata/utf8.h"

namespace ambilint::automata {
namespace {

constexpr std::size_t kMostLinesOnAnArrow = 8;
/// Graphviz refuses a string of more than 16 KiB.
constexpr std::size_t kLongestLabel = 2'000;
/// Past this, ranking a tangled graph takes Graphviz minutes, and a layout by forces a second.
constexpr std::size_t kMostArrowsRanked = 250;

std::string quoted_label(std::string_view label) {
  const std::u32string characters = from_utf8(label);
  std::string text = "\"";
  for (const char32_t character : characters.substr(0, kLongestLabel)) {
    if (character == '\n') {
      text += "\\n";
    } else if (character == '&') {
      text += "&amp;";
    } else if (character < ' ' || character == 0xFFFE || character == 0xFFFF) {
      text += fmt::format("U+{:04X}", static_cast<std::uint32_t>(character));
    } else {
      if (character == '"' || character == '\\') text += '\\';
      append_utf8(text, character);
    }
  }
  return text + (characters.size() > kLongestLabel ? "…\"" : "\"");
}

std::string_view colours_of(Diagram::Tone tone) {
  if (tone == Diagram::Tone::Greyed) return ", color=gray75, fontcolor=gray65";
  return tone == Diagram::Tone::Stressed ? ", color=red3, fontcolor=red3" : "";
}

std::vector<Diagram::Arrow> merged(const std::vector<Diagram::Arrow>& arrows) {
  std::map<std::tuple<std::uint32_t, std::uint32_t, Diagram::Line, Diagram::Tone>, std::vector<std::string_view>>
      labels;
  for (const Diagram::Arrow& arrow : arrows)
    labels[{arrow.from, arrow.to, arrow.line, arrow.tone}].emplace_back(arrow.label);
  std::vector<Diagram::Arrow> result;
  for (const auto& [key, lines] : labels) {
    const auto& [from, to, line, tone] = key;
    std::string label;
    const std::size_t shown = lines.size() > kMostLinesOnAnArrow ? kMostLinesOnAnArrow - 1 : lines.size();
    for (std::size_t at = 0; at < shown; ++at) label.append(at == 0 ? "" : "\n").append(lines[at]);
    if (shown < lines.size()) label += fmt::format("\nand {} more", lines.size() - shown);
    result.push_back({from, to, std::move(label), line, tone});
  }
  return result;
}

}  // namespace

std::string to_dot(const Diagram& diagram) {
  using Graph =
      boost::adjacency_list<boost::vecS, boost::vecS, boost::bidirectionalS, boost::no_property, Diagram::Arrow>;
  Graph graph(diagram.nodes.size());
  for (const Diagram::Arrow& arrow : merged(diagram.arrows)) boost::add_edge(arrow.from, arrow.to, arrow, graph);
  const auto write_node = [&](std::ostream& out, Graph::vertex_descriptor vertex) {
    const Diagram::Node& node = diagram.nodes[vertex];
    out << " [label=" << quoted_label(node.label) << colours_of(node.tone)
        << (node.shape == Diagram::Shape::Accepting ? ", peripheries=2" : "")
        << (node.shape == Diagram::Shape::Caption ? ", shape=plaintext" : "") << ']';
  };
  const auto write_arrow = [&](std::ostream& out, Graph::edge_descriptor edge) {
    const Diagram::Arrow& arrow = graph[edge];
    out << "[label=" << quoted_label(arrow.label) << colours_of(arrow.tone)
        << (arrow.line == Diagram::Line::Dashed ? ", style=dashed" : "")
        << (arrow.line == Diagram::Line::Dotted ? ", style=dotted" : "") << ']';
  };
  const bool is_tangled = boost::num_edges(graph) > std::max(kMostArrowsRanked, diagram.nodes.size() * 3 / 2);
  const auto write_defaults = [&](std::ostream& out) {
    if (is_tangled) out << "graph [layout=sfdp, overlap=false, outputorder=edgesfirst];\n";
    out << "graph [rankdir=LR, fontname=Helvetica, fontsize=12, labelloc=t, label=" << quoted_label(diagram.title)
        << "];\nnode [shape=box, style=\"rounded,filled\", fillcolor=white, fontname=Helvetica, fontsize=11, "
           "height=0.3];\n"
           "edge [fontname=Helvetica, fontsize=10, arrowsize=0.7];\n";
  };
  std::ostringstream out;
  boost::write_graphviz(out, graph, write_node, write_arrow, write_defaults);
  return out.str();
}

}  // namespace ambilint::automata
