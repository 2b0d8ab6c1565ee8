#include "analyzer/context_free/generated/contextual/dynamic_parser.h"

#include <set>
#include <utility>

#include "analyzer/context_free/generated/contextual/dynamic_forest.h"

namespace ambilint {
namespace {

/// One run over one text.
class DynamicChart {
 public:
  DynamicChart(Cutter& cutter, std::string_view text, RuleId start, Budget& budget)
      : cutter_(cutter),
        language_(cutter.workbench().language()),
        rules_(language_.grammar.plain->rules),
        text_(text),
        start_(start),
        budget_(budget),
        predicted_at_(rules_.size(), kNone) {}

  ParserRun run() {
    predict(start_);
    while (true) {
      while (!pending_.empty() && budget_.spend()) {
        const std::uint32_t item = pending_.back();
        pending_.pop_back();
        process(item);
      }
      if (budget_.exhausted()) return {};
      if (offset_ == text_.size()) break;
      scan();
      if (delayed_.empty()) return {.outcome = ParserRun::Outcome::Rejects};
      begin_column();
    }
    std::set<std::uint32_t> roots;
    for (const Item& item : column_) {
      if (is_complete(item) && item.rule == start_ && item.begin == 0) roots.insert(item.node);
    }
    if (roots.empty()) return {.outcome = ParserRun::Outcome::Rejects};
    // Lark stops with an internal error if it has two.
    return roots.size() == 1 ? forest_.choose(*roots.begin(), language_, text_, budget_) : ParserRun();
  }

 private:
  struct Item {
    std::uint32_t rule;
    std::uint32_t alternative;
    std::uint32_t dot;
    std::uint32_t begin;
    std::uint32_t node = kNone;
  };
  /// Without a token, the item is carried over ignored text.
  struct Delayed {
    Item item;
    std::uint32_t token = kNone;
  };

  [[nodiscard]] const PlainRules::Alternative& alternative_of(const Item& item) const {
    return rules_[item.rule][item.alternative];
  }
  [[nodiscard]] bool is_complete(const Item& item) const { return item.dot == alternative_of(item).parts.size(); }

  void add(const Item& item) {
    budget_.spend();
    if (!keys_.intern({item.rule, item.alternative, item.dot, item.begin}).second) return;
    if (!is_complete(item)) {
      const auto [is_token, id] = alternative_of(item).parts[item.dot];
      if (is_token) return to_scan_.push_back(item);
      const auto [call, is_new] = calls_.intern({offset_, id});
      if (is_new) callers_.emplace_back();
      callers_[call].push_back(item);
    }
    pending_.push_back(column_.size());
    column_.push_back(item);
  }

  std::uint32_t node_for(const Item& item, std::uint32_t left, std::uint32_t right) {
    const bool complete = is_complete(item);
    const auto [label, is_new] =
        labels_.intern({item.rule, complete ? kNone : item.alternative, complete ? 0 : item.dot, item.begin});
    if (is_new) {
      nodes_here_.push_back(forest_.nodes.size());
      forest_.nodes.push_back({.complete = complete});
    }
    forest_.nodes[nodes_here_[label]].families.push_back({&alternative_of(item), left, right});
    return nodes_here_[label];
  }

  void advance(Item item, std::uint32_t child) {
    ++item.dot;
    item.node = node_for(item, item.node, child);
    add(item);
  }

  /// Breadth first through the rules that can begin it.
  void predict(std::uint32_t first) {
    std::vector<std::uint32_t> queue;
    const auto enqueue = [&](std::uint32_t rule) {
      if (std::exchange(predicted_at_[rule], offset_) != offset_) queue.push_back(rule);
    };
    enqueue(first);
    for (std::size_t at = 0; at < queue.size(); ++at) {
      const std::uint32_t rule = queue[at];
      for (std::uint32_t alternative = 0; alternative < rules_[rule].size(); ++alternative) {
        add({rule, alternative, 0, offset_});
        const std::vector<PlainRules::Part>& parts = rules_[rule][alternative].parts;
        if (!parts.empty() && !parts[0].is_token) enqueue(parts[0].id);
      }
    }
  }

  void process(std::uint32_t index) {
    Item item = column_[index];
    if (!is_complete(item)) {
      const std::uint32_t wanted = alternative_of(item).parts[item.dot].id;
      predict(wanted);
      if (const auto held = empty_.find(wanted); held != empty_.end()) advance(item, held->second);
      return;
    }
    if (item.node == kNone) column_[index].node = item.node = node_for(item, kNone, kNone);
    if (item.begin == offset_) empty_[item.rule] = item.node;
    const std::uint32_t call = calls_.find({item.begin, item.rule});
    for (std::size_t at = 0, count = call == kNone ? 0 : callers_[call].size(); at < count; ++at) {
      advance(callers_[call][at], item.node);
    }
  }

  void scan() {
    lexing::LonePatterns& patterns = cutter_.patterns();
    const std::vector<lexing::LonePatterns::Found> matches = patterns.matches(text_, offset_);
    std::map<TokenId, std::uint32_t> tokens;
    for (const auto& [pattern, end] : matches) {
      budget_.spend((end - offset_) / 4);
      const LexicalRule& rule = patterns.rule(pattern);
      if (rule.token == kNone) continue;
      tokens[rule.token] = forest_.nodes.size();
      forest_.nodes.push_back({.piece = {cutter_.terminal_of(pattern), offset_, end}, .priority = rule.priority});
    }
    for (const Item& item : to_scan_) {
      const auto token = tokens.find(alternative_of(item).parts[item.dot].id);
      if (token != tokens.end()) delayed_[forest_.nodes[token->second].piece.end].push_back({item, token->second});
    }
    for (const auto& [pattern, end] : matches) {
      if (patterns.rule(pattern).token != kNone) continue;
      for (const Item& item : to_scan_) delayed_[end].push_back({item});
      for (const Item& item : column_) {
        if (is_complete(item) && item.rule == start_) delayed_[end].push_back({item});
      }
    }
  }

  void begin_column() {
    const auto clear = [](auto&... containers) { (containers.clear(), ...); };
    clear(column_, to_scan_, keys_, labels_, nodes_here_, empty_);
    const auto arriving = delayed_.extract(delayed_.begin());
    offset_ = arriving.key();
    for (const auto& [item, token] : arriving.mapped()) {
      if (token == kNone) {
        add(item);
      } else {
        advance(item, token);
      }
    }
  }

  Cutter& cutter_;
  const Language& language_;
  const std::vector<std::vector<PlainRules::Alternative>>& rules_;
  std::string_view text_;
  RuleId start_;
  Budget& budget_;
  DynamicForest forest_;
  std::map<std::uint32_t, std::vector<Delayed>> delayed_;
  automata::TupleInterner<2> calls_;  ///< an offset and a rule
  std::vector<std::vector<Item>> callers_;
  std::vector<std::uint32_t> predicted_at_;

  // The column at hand.
  std::uint32_t offset_ = 0;
  std::vector<Item> column_;
  std::vector<Item> to_scan_;
  std::vector<std::uint32_t> pending_;
  automata::TupleInterner<4> keys_;
  automata::TupleInterner<4> labels_;
  std::vector<std::uint32_t> nodes_here_;
  std::map<std::uint32_t, std::uint32_t> empty_;  ///< the node of each rule that was found to be empty here
};

class DynamicParser : public GeneratedParser {
 public:
  explicit DynamicParser(Workbench& workbench) : cutter_(workbench) {}

  ParserRun run(const Input& /*tokens*/, std::string_view text, std::uint32_t entry, Budget& budget) override {
    const Language& language = cutter_.workbench().language();
    if (!language.grammar.plain) return {};
    if (needs_post_lexer(language.grammar) && cutter_.cuts({text, entry}, 2, budget).size() != 1) return {};
    return DynamicChart(cutter_, text, language.network.rule_of_entry(language.network.entries[entry]), budget).run();
  }

 private:
  Cutter cutter_;
};

}  // namespace

std::unique_ptr<GeneratedParser> make_dynamic_parser(Workbench& workbench) {
  return std::make_unique<DynamicParser>(workbench);
}

bool needs_post_lexer(const Grammar& grammar) {
  const std::vector<LexicalRule>& rules = grammar.lexical->rules;
  return rules.size() - std::ranges::count(rules, kNone, &LexicalRule::token) < grammar.tokens.size();
}

}  // namespace ambilint
