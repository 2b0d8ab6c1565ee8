#include "analyzer/commands/expand/layers.h"

#include <map>
#include <utility>

namespace ambilint::expansion {
namespace {

using Ids = std::vector<std::uint32_t>;

/// Takes the largest strata that fit first. `smaller` is sorted that way.
void include_smaller(Layer& layer, std::span<const std::uint32_t> smaller, const Strata& all, Budget& budget) {
  for (const std::uint32_t other : smaller) {
    const Ids& forms = all.strata[other].forms;
    if (layer.forms.empty() || !budget.spend(1 + layer.forms.size() / 64)) return;
    if (forms.size() > layer.forms.size() || !std::ranges::includes(layer.forms, forms)) continue;
    Ids rest;
    std::ranges::set_difference(layer.forms, forms, std::back_inserter(rest));
    layer.forms = std::move(rest);
    layer.included.push_back(other);
  }
}

/// A form that stood in two rules would make an LR parser choose between them.
void share_repeated_forms(std::vector<Layer>& layers, const Ids& of_one_rule) {
  std::map<std::uint32_t, Ids> holders;
  for (const std::uint32_t layer : of_one_rule) {
    for (const std::uint32_t form : std::exchange(layers[layer].forms, {})) holders[form].push_back(layer);
  }
  std::map<Ids, Ids> forms_held_by;
  for (const auto& [form, some] : holders) forms_held_by[some].push_back(form);
  for (const auto& [some, forms] : forms_held_by) {
    if (some.size() == 1) {
      layers[some.front()].forms = forms;
      continue;
    }
    for (const std::uint32_t holder : some) layers[holder].included.push_back(layers.size());
    layers.push_back({layers[some.front()].rule, forms});
  }
}

}  // namespace

std::vector<Layer> layers_of(const Strata& all, const Grammar& grammar, Budget& budget) {
  std::vector<Layer> layers;
  std::map<RuleId, Ids> by_rule;
  const auto has_preference = [&](std::uint32_t form) {
    return grammar.productions[all.forms[form].production].preference != 0;
  };
  for (const Stratum& stratum : all.strata) {
    if (std::ranges::none_of(stratum.forms, has_preference)) by_rule[stratum.rule].push_back(layers.size());
    layers.push_back({stratum.rule, stratum.forms});
  }
  for (auto& [rule, ids] : by_rule) {
    std::ranges::stable_sort(ids, std::greater(), [&](std::uint32_t id) { return all.strata[id].forms.size(); });
    for (std::size_t at = 0; at < ids.size(); ++at)
      include_smaller(layers[ids[at]], std::span(ids).subspan(at + 1), all, budget);
    share_repeated_forms(layers, ids);
  }
  for (Layer& layer : layers) {
    std::ranges::stable_sort(layer.forms, {},
                             [&](std::uint32_t form) { return grammar.origin_of(all.forms[form].production); });
  }
  return layers;
}

}  // namespace ambilint::expansion
