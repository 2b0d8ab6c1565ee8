// A page opens with four paragraphs: `# name`, the summary, `Level: …` and the description.
#include "reports/rules.h"

#include <algorithm>

#include "reports/wording.h"

namespace ambilint::reports {
namespace {

constexpr std::string_view kPages[] = {
#include "embedded/rule_pages.inc"
};

std::string_view take_paragraph(std::string_view& text) {
  const std::string_view paragraph = text.substr(0, text.find("\n\n"));
  text.remove_prefix(std::min(text.size(), paragraph.size() + 2));
  return paragraph;
}

LintRule read_page(std::string_view page) {
  LintRule rule = {.page = page};
  rule.name = take_paragraph(page).substr(std::string_view("# ").size());
  rule.summary = take_paragraph(page);
  const std::string_view stated_level = take_paragraph(page).substr(std::string_view("Level: ").size());
  for (const Level level : {Level::Note, Level::Warning, Level::Error}) {
    if (stated_level.starts_with(name_of(level))) rule.level = level;
  }
  rule.description = take_paragraph(page);
  return rule;
}

}  // namespace

const std::vector<LintRule>& lint_rules() {
  static const std::vector<LintRule> rules = [] {
    std::vector<LintRule> all;
    for (const std::string_view page : kPages) all.push_back(read_page(page));
    std::ranges::sort(all, {}, &LintRule::name);
    return all;
  }();
  return rules;
}

std::vector<std::string_view> lint_rule_names() {
  std::vector<std::string_view> names;
  for (const LintRule& rule : lint_rules()) names.push_back(rule.name);
  return names;
}

const LintRule* find_lint_rule(std::string_view name) {
  const auto found = std::ranges::find(lint_rules(), name, &LintRule::name);
  return found == lint_rules().end() ? nullptr : &*found;
}

}  // namespace ambilint::reports
