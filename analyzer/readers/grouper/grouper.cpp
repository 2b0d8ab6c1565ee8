// Grouper specifications, `*.grouper.toml`. toml++ reads the syntax; this file knows the keys.
#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <deque>

#include "analyzer/readers/grouper/spec_builder.h"
#include "analyzer/readers/grouper/toml_layout.h"
#include "analyzer/readers/notation_readers.h"

namespace ambilint {
namespace {

using Names = SpecBuilder::Names;
using Words = std::initializer_list<std::string_view>;

class FileReader {
 public:
  FileReader(FileId file, GrammarBuilder& builder, SpecBuilder& spec)
      : builder_(builder), spec_(spec), layout_(builder.sources(), file) {
    std::ranges::copy(layout_.comments(), std::back_inserter(builder.grammar().comments));
    try {
      top_ = toml::parse(builder.sources().file(file).text);
    } catch (const toml::parse_error& error) {
      const toml::source_position at = error.source().begin;
      builder.syntax_error({range_of({at, {at.line, at.column + 1}}), message_of(error)});
    }
  }

  void read_operators() {
    reject_unknown_keys(top_, {"operators", "root", "precedence", "except", "bind"});
    if (top_.contains("root")) spec_.set_root(allowed_set(top_, "root"));
    const toml::node* operators = top_.get("operators");
    if (operators == nullptr) return;
    if (!operators->is_table()) return reject(*operators, "`operators` must be a table: write `[operators]`");
    std::map<SourceRange, std::pair<std::string_view, const toml::node*>> in_file_order;
    for (const auto& [key, node] : *operators->as_table()) in_file_order[range_of(key.source())] = {key.str(), &node};
    for (const auto& [range, entry] : in_file_order) read_operator(std::string(entry.first), range, *entry.second);
  }

  void read_precedence() {
    if (top_.contains("precedence") || top_.contains("except")) {
      const std::vector<Names> levels = rows("precedence");
      spec_.add_precedence(levels, rows("except"));
    }
  }

  void read_binds() {
    constexpr std::string_view kShape = R"({ first = "a", second = "b", direction = "left" })";
    const toml::node* entries = top_.get("bind");
    if (entries == nullptr) return;
    if (!entries->is_array()) return reject(*entries, fmt::format("`bind` must be a list, such as [{}]", kShape));
    for (const toml::node& node : *entries->as_array()) {
      const toml::table* entry = node.as_table();
      if (entry != nullptr && reject_unknown_keys(*entry, {"first", "second", "direction"})) continue;
      if (entry == nullptr || entry->size() != 3) {
        reject(node, fmt::format("an entry of `bind` must have all three keys, as in {}", kShape));
        continue;
      }
      const Names first = names(*entry->get("first"), "first", true);
      const Names second = names(*entry->get("second"), "second", true);
      spec_.add_bind(first, second, direction(*entry->get("direction"), "direction"));
    }
  }

 private:
  /// Less the library's "Error while parsing …: ".
  static std::string message_of(const toml::parse_error& error) {
    const std::string_view message = error.description();
    const std::size_t colon = message.find(": ");
    return std::string(message.starts_with("Error while") && colon != std::string_view::npos ? message.substr(colon + 2)
                                                                                             : message);
  }

  [[nodiscard]] SourceRange range_of(const toml::source_region& region) const {
    const std::uint32_t begin = layout_.offset(region.begin.line, region.begin.column);
    return {layout_.file(), begin, std::max(begin, layout_.offset(region.end.line, region.end.column))};
  }
  [[nodiscard]] SourceRange key_range(const toml::table& table, std::string_view key) const {
    return range_of(table.find(key)->first.source());
  }

  void reject(const toml::node& node, std::string message) {
    spec_.reject(range_of(node.source()), std::move(message));
  }

  std::string advice(std::string_view word, Words known) {
    const std::string suggestion = builder_.suggestion(word, known);
    return suggestion.empty() ? fmt::format("; expected one of `{}`", fmt::join(known, "`, `")) : suggestion;
  }

  /// Whether there was one.
  bool reject_unknown_keys(const toml::table& table, Words known) {
    bool found = false;
    for (const auto& [key, node] : table) {
      if (std::ranges::count(known, key.str()) > 0) continue;
      found = true;
      spec_.reject(range_of(key.source()), fmt::format("unknown key `{}`{}", key.str(), advice(key.str(), known)));
    }
    return found;
  }

  /// The index of the word that `node` holds; 0, once reported, if it holds another.
  std::size_t one_of(const toml::node& node, std::string_view what, Words known) {
    const std::string word = node.value_or(std::string());
    const std::size_t index = std::ranges::find(known, word) - known.begin();
    if (index < known.size()) return index;
    reject(node, node.is_string() ? fmt::format("unknown {} `{}`{}", what, word, advice(word, known))
                                  : fmt::format("`{}` must be a string{}", what, advice("", known)));
    return 0;
  }

  Direction direction(const toml::node& node, std::string_view what) {
    return static_cast<Direction>(one_of(node, what, {"none", "left", "right", "either"}));
  }

  Names names(const toml::node& node, std::string_view key, bool may_be_one) {
    if (may_be_one && node.is_string()) return {{node.as_string()->get(), range_of(node.source())}};
    Names found;
    if (!node.is_array()) {
      reject(node, fmt::format(R"(expected a list of names in `{}`, such as ["a", "b"])", key));
      return found;
    }
    for (const toml::node& member : *node.as_array()) {
      if (member.is_string()) {
        found.push_back({member.as_string()->get(), range_of(member.source())});
      } else {
        reject(member, fmt::format("expected a name in quotes in `{}`", key));
      }
    }
    return found;
  }

  std::vector<Names> rows(std::string_view key) {
    std::vector<Names> found;
    const toml::node* node = top_.get(key);
    if (node == nullptr) return found;
    if (!node->is_array()) {
      reject(*node, fmt::format(R"(`{}` must be a list of lists, such as [["a", "b"], ["c"]])", key));
      return found;
    }
    for (const toml::node& row : *node->as_array()) found.push_back(names(row, key, false));
    return found;
  }

  AllowedSet allowed_set(const toml::table& table, std::string_view key) {
    const toml::node& list = *table.get(key);
    return {.key = key_range(table, key), .list = range_of(list.source()), .members = names(list, key, false)};
  }

  /// A new key follows `fixity`, in whichever of TOML's three ways the table is written.
  void find_new_key_place(Operator& added, const toml::table& table, bool on_one_line) const {
    const SourceRange value = range_of(table.get("fixity")->source());
    added.new_key_place = {value.file, value.end, value.end};
    added.new_key_prefix = ", ";
    if (on_one_line) return;
    const toml::source_position key = table.find("fixity")->first.source().begin;
    added.new_key_place.begin = added.new_key_place.end = layout_.offset(key.line, UINT32_MAX / 2);
    added.new_key_prefix = '\n' + std::string(builder_.sources().text(range_of({{key.line, 1}, key})));
  }

  void read_operator(const std::string& name, SourceRange range, const toml::node& node) {
    Operator added = {.name = name, .text = name, .range = range};
    const toml::table* table = node.as_table();
    const bool slipped =
        table != nullptr && reject_unknown_keys(*table, {"fixity", "associativity", "text", "left", "right"});
    if (table == nullptr || !table->contains("fixity")) {
      if (!slipped)
        spec_.reject(range, fmt::format(R"(`{}` needs a fixity, as in {{ fixity = "infix" }})", name), name);
      return spec_.add_operator(std::move(added), std::nullopt, range);
    }
    // After an unknown fixity it has both sides, so that its sets draw no second error.
    const std::size_t fixity = one_of(*table->get("fixity"), "fixity", {"infix", "postfix", "prefix", "atom"});
    added.has_left = fixity < 2;
    added.has_right = fixity % 2 == 0;
    for (const auto& [key, set, exists] :
         {std::tuple("left", &added.left, added.has_left), std::tuple("right", &added.right, added.has_right)}) {
      if (!table->contains(key)) continue;
      *set = allowed_set(*table, key);
      if (!exists) spec_.reject(*set->key, fmt::format("`{}` has no {} operand, by its fixity", name, key), name);
    }
    if (const toml::node* text = table->get("text")) {
      if (!text->is_string()) reject(*text, "`text` must be a string");
      added.text = text->value_or(name);
    }
    std::optional<Direction> associativity;
    if (const toml::node* given = table->get("associativity")) associativity = direction(*given, "associativity");
    find_new_key_place(added, *table, table->is_inline() || top_.get("operators")->as_table()->is_inline());
    SourceRange definition = range;
    for (const auto& [key, value] : *table) definition.end = std::max(definition.end, range_of(value.source()).end);
    spec_.add_operator(std::move(added), associativity, definition);
  }

  GrammarBuilder& builder_;
  SpecBuilder& spec_;
  TomlLayout layout_;
  toml::table top_;
};

}  // namespace

ReadResult read_grouper(std::span<const FileId> files, Sources& sources) {
  GrammarBuilder builder(sources);
  SpecBuilder spec(builder);
  std::deque<FileReader> readers;
  for (const FileId file : files) readers.emplace_back(file, builder, spec);
  // Names in the other files would only seem undefined.
  if (builder.lost_text()) readers.clear();
  for (FileReader& reader : readers) reader.read_operators();
  spec.resolve_sets();
  for (FileReader& reader : readers) reader.read_precedence();
  for (FileReader& reader : readers) reader.read_binds();
  spec.finish();
  // With a rule in the model, a faulty file is not taken for some other kind of file.
  if (builder.grammar().rules.empty()) builder.add_helper_rule(std::string(kGrouperRule), {});
  return std::move(builder).finish();
}

}  // namespace ambilint
