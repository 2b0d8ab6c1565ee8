#include "analyzer/readers/document.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <vector>

#include "analyzer/readers/bnf/heads.h"

namespace ambilint {
namespace {

constexpr std::size_t kNotFound = std::string_view::npos;
constexpr auto kGrammarLabels =
    std::to_array<std::string_view>({"bnf", "grammar", "antlr", "bison", "yacc", "peg", "lark", "pest"});
constexpr auto kEntities = std::to_array<std::array<std::string_view, 2>>({{"&lt;", "<"},
                                                                           {"&gt;", ">"},
                                                                           {"&amp;", "&"},
                                                                           {"&quot;", "\""},
                                                                           {"&#34;", "\""},
                                                                           {"&#39;", "'"},
                                                                           {"&#x27;", "'"},
                                                                           {"&apos;", "'"},
                                                                           {"&nbsp;", " "},
                                                                           {"&hellip;", "…"},
                                                                           {"&rarr;", "→"},
                                                                           {"&epsilon;", "ε"},
                                                                           {"&#124;", "|"}});

struct Block {
  std::string label;  ///< in lower case: the fence's language, or the tag's attributes
  std::size_t begin;
  std::string text;  ///< as long as what it stands for
};

std::string lowered(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return lower;
}

/// Markdown's ``` and ~~~, and AsciiDoc's ---- and .... with the attributes on the line above.
std::vector<Block> fenced_blocks(std::string_view text, bool is_asciidoc) {
  std::vector<Block> blocks;
  std::string_view fence;
  std::string_view above;
  for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
    end = std::min(text.find('\n', begin), text.size());
    std::string_view line = text.substr(begin, end - begin);
    line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
    line = line.substr(0, line.find_last_not_of(" \t") + 1);
    const std::string_view run = line.substr(0, line.empty() ? 0 : line.find_first_not_of(line[0]));
    if (!fence.empty() && run == line && run.starts_with(fence)) {
      blocks.back().text = text.substr(blocks.back().begin, begin - blocks.back().begin);
      fence = {};
    } else if (fence.empty() && (run.starts_with("```") || (!is_asciidoc && run.starts_with("~~~")))) {
      if (line.find('`', run.size()) == kNotFound)
        blocks.push_back({lowered(line.substr((fence = run).size())), end + 1});
    } else if (fence.empty() && is_asciidoc && run == line && (run.starts_with("----") || run.starts_with("...."))) {
      blocks.push_back({lowered(above.starts_with('[') ? above : ""), end + 1});
      fence = run;
    }
    above = line;
  }
  return blocks;
}

/// Without tags and entities. Each word stays where it began.
std::string without_markup(std::string_view html) {
  std::string text;
  for (std::size_t at = 0; at < html.size();) {
    const std::string_view rest = html.substr(at);
    const auto* const entity =
        std::ranges::find_if(kEntities, [&](const auto& each) { return rest.starts_with(each[0]); });
    const bool is_tag = rest.size() > 1 && rest[0] == '<' && (rest[1] == '/' || std::isalpha(rest[1] & 0xFF) != 0);
    const std::size_t tag_end = is_tag ? rest.find_first_of("<>\n", 1) : kNotFound;
    if (entity != kEntities.end()) {
      text += (*entity)[1];
      at += (*entity)[0].size();
    } else if (tag_end != kNotFound && rest[tag_end] == '>') {
      at += tag_end + 1;
      if (text.empty() || text.back() == ' ' || text.back() == '\n') text.resize(at, ' ');
    } else {
      if (rest[0] == ' ' || rest[0] == '\n') text.resize(at, ' ');
      text += html[at++];
    }
  }
  text.resize(html.size(), ' ');
  return text;
}

std::vector<Block> preformatted_blocks(std::string_view text) {
  const std::string lower = lowered(text);
  std::vector<Block> blocks;
  for (std::size_t tag = lower.find("<pre"); tag != kNotFound;) {
    const std::size_t begin = lower.find('>', tag);
    const std::size_t end = lower.find("</pre", begin);
    if (end == kNotFound) break;
    const std::size_t label_end = lower.compare(begin + 1, 5, "<code") == 0 ? lower.find('>', begin + 1) : begin;
    blocks.push_back({lower.substr(tag, std::min(label_end, end) - tag), begin + 1,
                      without_markup(text.substr(begin + 1, end - begin - 1))});
    tag = lower.find("<pre", end);
  }
  return blocks;
}

/// Programs have `=` and `:` too, so an unlabelled block needs a sign of its own, or a line of alternatives.
bool looks_like_rules(std::string_view text) {
  const bnf::Heads heads = bnf::heads_of(text);
  if (heads.sign == "::=" || heads.sign == "→") return true;
  const std::size_t first = text.find_first_not_of(" \t\n");
  if (heads.sign != ":" || !bnf::head_at(text, first)) return false;
  for (std::size_t at = first; at != kNotFound; at = text.find_first_not_of(" \t\n", text.find('\n', at))) {
    if (text[at] == '|' || text[at] == ';') return true;
  }
  return false;
}

}  // namespace

std::optional<std::string> grammar_in_document(std::string_view path, std::string_view text) {
  const std::string extension = lowered(path.substr(std::min(path.rfind('.'), path.size())));
  const bool is_asciidoc = extension == ".adoc" || extension == ".asciidoc";
  std::vector<Block> blocks;
  if (extension == ".html" || extension == ".htm" || extension == ".xhtml") {
    blocks = preformatted_blocks(text);
  } else if (is_asciidoc || extension == ".md" || extension == ".markdown" || extension == ".mdx") {
    blocks = fenced_blocks(text, is_asciidoc);
  }
  for (Block& block : blocks) {
    // What AsciiDoc would include is in another file, which `--compose` can add.
    for (std::size_t at = block.text.find("include::"); is_asciidoc && at != kNotFound;
         at = block.text.find("include::", at)) {
      while (at < block.text.size() && block.text[at] != '\n') block.text[at++] = ' ';
    }
  }
  const auto is_labelled = [](const Block& block) {
    return std::ranges::any_of(kGrammarLabels,
                               [&](std::string_view label) { return block.label.find(label) != kNotFound; });
  };
  // Where a document says that some blocks are EBNF, those that it calls a grammar are tables or examples.
  const auto is_bnf = [](const Block& block) { return block.label.find("bnf") != kNotFound; };
  const bool has_bnf = std::ranges::any_of(blocks, is_bnf);
  const bool has_labels = std::ranges::any_of(blocks, is_labelled);
  std::erase_if(blocks, [&](const Block& block) {
    if (bnf::heads_of(block.text).count == 0) return true;
    return has_bnf ? !is_bnf(block) : has_labels ? !is_labelled(block) : !looks_like_rules(block.text);
  });
  if (blocks.empty()) return std::nullopt;
  std::string kept(text);
  std::ranges::replace_if(kept, [](char byte) { return byte != '\n'; }, ' ');
  for (const Block& block : blocks) kept.replace(block.begin, block.text.size(), block.text);
  return kept;
}

std::optional<std::size_t> first_include(std::string_view text) {
  if (text.starts_with("include::")) return 0;
  const std::size_t before = text.find("\ninclude::");
  return before == kNotFound ? std::nullopt : std::optional(before + 1);
}

}  // namespace ambilint
