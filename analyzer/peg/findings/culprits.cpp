#include "analyzer/peg/findings/culprits.h"

#include <fmt/core.h>

#include <algorithm>

namespace ambilint::peg {
namespace {

constexpr std::size_t kMostPlacesShown = 6;

}  // namespace

bool Culprits::may_join(const std::string& rule) const {
  return std::ranges::none_of(context_.grammar.comments, [&](const SourceRange& comment) {
    const std::string_view text = context_.sources.text(comment);
    return text.find(rule, text.find("ambilint:")) != std::string_view::npos;
  });
}

void Culprits::blame(const reports::Finding& finding, const std::string& culprit) {
  const std::string& cause = finding.causes.front();
  if (culprit.empty() || finding.level == reports::Level::Note || !may_join(finding.rule)) return;
  by_cause_[cause] = fmt::format("{} {} {}", finding.rule, context_.options.known_causes.contains(cause), culprit);
}

void Culprits::join(std::vector<reports::Finding>& findings) const {
  struct Group {
    std::size_t first;
    std::size_t size = 0;
  };
  std::map<std::string, Group> groups;
  std::vector<reports::Finding> kept;
  for (reports::Finding& finding : findings) {
    const auto culprit = finding.causes.empty() ? by_cause_.end() : by_cause_.find(finding.causes.front());
    Group* group = culprit == by_cause_.end() || finding.level == reports::Level::Note
                       ? nullptr
                       : &groups.try_emplace(culprit->second, Group{kept.size()}).first->second;
    if (group == nullptr || ++group->size == 1) {
      kept.push_back(std::move(finding));
      continue;
    }
    reports::Finding& first = kept[group->first];
    first.causes.insert(first.causes.end(), finding.causes.begin(), finding.causes.end());
    if (group->size <= kMostPlacesShown && finding.location != first.location)
      first.related.push_back({"the same happens here", finding.location});
  }
  for (const auto& [culprit, group] : groups) {
    if (group.size > kMostPlacesShown)
      kept[group.first].notes.push_back(fmt::format("{} places have this fault", group.size));
  }
  findings = std::move(kept);
}

}  // namespace ambilint::peg
