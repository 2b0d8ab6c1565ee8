#include "analyzer/grouper/split.h"

namespace ambilint::grouper {
namespace {

using Set = SetChange::Set;

std::vector<Label> members_of(const LabelSet& set, const LabelSet& root, bool in_root) {
  std::vector<Label> members;
  for (Label label = 0; label < set.size(); ++label) {
    if (set[label] && root[label] == in_root) members.push_back(label);
  }
  return members;
}

void check_right(const GrouperSpec& spec, Label culprit, std::vector<Breach>& breaches) {
  const LabelSet& right = spec.operators[culprit].right.labels;
  if (!right[spec.group()]) {
    breaches.push_back({culprit, 1, {spec.group()}, {{Set::Right, culprit, true, {spec.group()}}}});
  }
  const std::vector<Label> outside = members_of(right, spec.root.labels, false);
  if (outside.empty()) return;
  breaches.push_back({culprit, 2, outside, {{Set::Root, kNone, true, outside}}});
  // Taking the group out would break condition 1.
  if (outside.back() != spec.group()) breaches.back().mendings.push_back({Set::Right, culprit, false, outside});
}

void check_left(const GrouperSpec& spec, Label culprit, std::vector<Breach>& breaches) {
  const LabelSet& left = spec.operators[culprit].left.labels;
  if (!left[spec.group()]) return;
  const std::vector<Label> outside = members_of(left, spec.root.labels, false);
  if (outside.empty() || members_of(left, spec.root.labels, true).empty()) return;
  Breach& breach = breaches.emplace_back(Breach{culprit, 3, outside});
  if (outside.size() == 1) breach.mendings.push_back({Set::Root, kNone, true, outside});
  if (outside.size() == 1 && outside.front() != spec.group()) {
    breach.mendings.push_back({Set::Left, culprit, false, outside});
  }
  breach.mendings.push_back({Set::Left, culprit, false, {spec.group()}});
}

}  // namespace

std::vector<Breach> find_breaches(const GrouperSpec& spec, std::size_t most) {
  std::vector<Breach> breaches;
  for (Label label = 0; label < spec.group() && breaches.size() < most; ++label) {
    if (spec.operators[label].has_right) check_right(spec, label, breaches);
    if (spec.operators[label].has_left) check_left(spec, label, breaches);
  }
  return breaches;
}

}  // namespace ambilint::grouper
