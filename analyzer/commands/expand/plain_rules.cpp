#include "analyzer/commands/expand/plain_rules.h"

#include <numeric>

#include "analyzer/commands/expand/right_sides.h"

namespace ambilint::expansion {
namespace {

class RuleWriter {
 public:
  RuleWriter(const Expansion& expansion, std::vector<std::string> symbols, Names& names, RightSides right_sides)
      : expansion_(expansion), symbols_(std::move(symbols)), names_(names), right_sides_(right_sides) {
    symbols_.resize(expansion.strata.terminal_count + expansion.layers.size());
  }

  PlainRules run() {
    const std::vector<std::uint32_t> order = ordered_layers();
    // Each of the user's names is taken before any is made up.
    for (const bool firsts : {true, false}) {
      for (std::size_t at = 0; at < order.size(); ++at) {
        const RuleId rule = expansion_.layers[order[at]].rule;
        if (firsts != (at == 0 || expansion_.layers[order[at - 1]].rule != rule)) continue;
        name_of(order[at]) = names_.claim(expansion_.grammar.rules[rule].name, "part");
      }
    }
    for (const std::uint32_t layer : order) add_layer(layer);
    for (const std::uint32_t entry : expansion_.strata.entries) plain_.entries.push_back(name_of(entry));
    return std::move(plain_);
  }

 private:
  std::string& name_of(std::uint32_t layer) { return symbols_[expansion_.strata.terminal_count + layer]; }

  [[nodiscard]] std::vector<std::uint32_t> ordered_layers() const {
    const Strata& all = expansion_.strata;
    std::vector<std::size_t> widths(expansion_.layers.size());
    for (std::size_t id = 0; id < all.strata.size(); ++id) widths[id] = all.strata[id].forms.size();
    for (const std::uint32_t entry : all.entries) widths[entry] = SIZE_MAX;
    std::vector<std::uint32_t> order(widths.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {},
                             [&](std::uint32_t id) { return std::pair(expansion_.layers[id].rule, ~widths[id]); });
    return order;
  }

  void add_layer(std::uint32_t id) {
    const std::size_t at = plain_.rules.size();
    plain_.rules.push_back({name_of(id)});
    for (const std::uint32_t form : expansion_.layers[id].forms) add_form(at, expansion_.strata.forms[form]);
    for (const std::uint32_t included : expansion_.layers[id].included)
      plain_.rules[at].alternatives.push_back({name_of(included)});
  }

  void add_form(std::size_t rule, const Form& form) {
    const Production& written = expansion_.grammar.productions[expansion_.grammar.origin_of(form.production)];
    const std::string label = written.labelled ? written.label : "";
    if (const auto text = right_sides_ == RightSides::Regular ? regular_expression(form.dfa, symbols_) : std::nullopt) {
      return plain_.rules[rule].alternatives.push_back({*text, label, written.preference});
    }
    const std::vector<std::vector<Path>> parts = right_linear_rules(form.dfa);
    std::vector<std::size_t> rules = {rule};
    while (rules.size() < parts.size()) {
      rules.push_back(plain_.rules.size());
      plain_.rules.push_back({names_.claim((label.empty() ? plain_.rules[rule].name : label) + "_rest", "rest")});
    }
    for (std::size_t part = 0; part < parts.size(); ++part) {
      for (const Path& path : parts[part]) {
        std::string text;
        for (const Symbol symbol : path.symbols) text += (text.empty() ? "" : " ") + symbols_[symbol];
        if (path.goes_on_in != kNone) text += (text.empty() ? "" : " ") + plain_.rules[rules[path.goes_on_in]].name;
        plain_.rules[rules[part]].alternatives.push_back(
            {text, part == 0 ? label : "", part == 0 ? written.preference : 0});
      }
    }
  }

  const Expansion& expansion_;
  std::vector<std::string> symbols_;
  Names& names_;
  RightSides right_sides_;
  PlainRules plain_;
};

}  // namespace

std::vector<bool> Expansion::terminals_used() const {
  std::vector<bool> used(strata.terminal_count);
  for (const Form& form : strata.forms) {
    for (const automata::Dfa::State& state : form.dfa.states) {
      for (const Edge& edge : state.edges) {
        if (edge.symbol < used.size()) used[edge.symbol] = true;
      }
    }
  }
  return used;
}

PlainRules plain_rules(const Expansion& expansion, std::vector<std::string> symbols, Names& names,
                       RightSides right_sides) {
  return RuleWriter(expansion, std::move(symbols), names, right_sides).run();
}

}  // namespace ambilint::expansion
