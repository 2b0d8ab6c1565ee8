#include "analyzer/testing/checked_text.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <iterator>

#include "analyzer/context_free/context_free.h"
#include "analyzer/grouper/grouper.h"
#include "analyzer/peg/peg.h"

namespace ambilint::testing {
namespace {

std::string outline(const reports::Tree& tree, std::size_t& at) {
  const reports::TreeNode& node = tree[at++];
  std::string children;
  for (std::uint32_t child = 0; child < node.child_count; ++child) {
    const std::string text = outline(tree, at);
    children += (children.empty() || text.empty() ? "" : ", ") + text;
  }
  if (node.rule.empty()) return "";
  return children.empty() ? node.label : node.label + "(" + children + ")";
}

}  // namespace

CheckedText::CheckedText(const std::string& text, const std::string& name, const std::string& grouping)
    : read_(read_text(name, text, name.ends_with(".ebnf") ? "ebnf" : "")) {
  REQUIRE_MESSAGE(!read_.result.incomplete, text);
  if (!grouping.empty()) declare_grouping(read_.result.grammar, grouping);
}

reports::FileReport CheckedText::check(const CheckOptions& options) const {
  reports::FileReport report;
  const auto check = grammar().kind == GrammarKind::Peg       ? check_peg
                     : grammar().kind == GrammarKind::Grouper ? check_grouper
                                                              : check_context_free;
  check({grammar(), read_.sources, options}, report);
  return report;
}

reports::ParseReport CheckedText::parse(const std::string& input, const CheckOptions& options) const {
  const auto parse = grammar().kind == GrammarKind::Peg       ? parse_peg
                     : grammar().kind == GrammarKind::Grouper ? parse_grouper
                                                              : parse_context_free;
  return parse({grammar(), read_.sources, options}, input, "input");
}

reports::Property property_of(const reports::FileReport& report, const std::string& name) {
  const auto found = std::ranges::find(report.properties, name, &reports::Property::name);
  REQUIRE(found != report.properties.end());
  return *found;
}

std::vector<reports::Finding> findings_of(const reports::FileReport& report, const std::string& rule) {
  std::vector<reports::Finding> findings;
  std::ranges::copy_if(report.findings, std::back_inserter(findings),
                       [&](const reports::Finding& finding) { return finding.rule == rule; });
  return findings;
}

std::string outline(const reports::Tree& tree) {
  std::size_t at = 0;
  return outline(tree, at);
}

}  // namespace ambilint::testing
