// What the checks found, as plain data. Every renderer reads this and nothing else.
#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ambilint::reports {

enum class Level { Note, Warning, Error };
enum class Verdict { Proved, Refuted, Unknown };

/// Columns count code points from 1, and `end_column` is exclusive.
struct Location {
  std::string path;
  std::uint32_t line = 1;
  std::uint32_t column = 1;
  std::uint32_t end_line = 1;
  std::uint32_t end_column = 1;
  auto operator<=>(const Location&) const = default;
};

struct Related {
  std::string message;
  Location location;
};

/// A token if `rule` is empty; `label` is then the token as the grammar names it, or the characters read.
struct TreeNode {
  std::string rule;
  std::string label;
  std::uint32_t child_count = 0;
  std::string text;  ///< a token as the example spells it
  bool operator==(const TreeNode&) const = default;
};

/// Nodes in preorder: flat, since a tree can be as deep as its input is long.
using Tree = std::vector<TreeNode>;

struct Reading {
  Tree tree;
  std::optional<std::string> spelling;  ///< a shortest input that parses as this tree alone
  bool unwritable = false;              ///< it is proved that there is no such input
  std::string title;                    ///< what to call it, if not by its number
};

/// What the parser that is generated from a context-free grammar does with an input.
struct Choice {
  std::string parser;                   ///< such as "ANTLR"
  std::optional<std::uint32_t> chosen;  ///< the index of the reading that it builds; none if it rejects the input
};

struct Witness {
  std::string text;
  std::optional<std::vector<std::string>> tokens;  ///< absent for a grammar over characters
  std::string start;                               ///< empty where it is the only entry point
  std::vector<Reading> readings;
  std::optional<bool> lost;  ///< whether the parser rejects it: for a PEG, and wherever `choice` is set
  std::optional<Choice> choice;
};

/// Replaces `location`, which may be empty, by `text`. Line ends in `text` are `\n`.
struct Edit {
  Location location;
  std::string text;
};

struct Fix {
  std::string description;  ///< in the imperative: "write `Exp!seq` for the elements of `list`"
  std::vector<Edit> edits;
  bool authors_choice = false;  ///< one of several with different meanings: listed, never applied
};

struct Finding {
  std::string rule;
  Level level = Level::Error;
  std::string message;
  std::string symbol;
  Location location;
  std::string caption;  ///< a few words to print under `location`
  std::vector<Related> related;
  std::optional<Witness> witness;
  std::string kind;              ///< a familiar kind of its rule, such as `dangling-else`
  std::optional<int> condition;  ///< of Definition 3.1
  std::vector<std::string> notes;
  std::vector<std::string> help;
  /// What it is about, in words that survive moved lines and reordered rules. A finding can stand for several causes;
  /// the first is its fingerprint, and a baseline hides it when it holds them all.
  std::vector<std::string> causes;
  /// A check proposes these, best first. Only those that a second analysis has verified reach a report.
  std::vector<Fix> fixes;
};

struct Property {
  std::string name;
  Verdict verdict = Verdict::Unknown;
  std::string method;
  std::string reason;  ///< for `Unknown`: where the doubt lies, how far the search went, what `--effort` may add
};

/// Conflicts of the LALR(1) table that precedence leaves, counted as Bison counts them.
struct ConflictCounts {
  std::uint32_t shift_reduce = 0;
  std::uint32_t reduce_reduce = 0;
  bool operator==(const ConflictCounts&) const = default;
};

struct FileReport {
  std::string path;
  std::string notation;
  std::uint32_t productions = 0;
  std::vector<std::string> start;
  std::vector<Property> properties;
  std::vector<Finding> findings;
  std::optional<ConflictCounts> conflicts;
  bool timed_out = false;
  std::uint64_t steps = 0;                     ///< what the checks spent, which tells the cost of running them again
  std::map<std::string, std::string> sources;  ///< the decoded text of each file read, by path
  std::vector<Location> rules;                 ///< in order, each from its name to its end
  std::uint32_t omitted_findings = 0;          ///< errors and warnings that a cap left out
};

/// One ambiguous stretch of an input given to `parse`.
struct AmbiguousPlace {
  Location location;
  std::string text;
  std::vector<Reading> readings;  ///< trees and spellings of this stretch alone
  bool partial = false;           ///< too many readings: each of these only settles the top node
};

struct ParseReport {
  bool accepted = false;
  std::vector<Reading> readings;  ///< up to ten, of the whole input
  std::vector<AmbiguousPlace> places;
  Location error_location;  ///< the rest is for a rejected input
  std::string error;
  std::vector<std::string> expected;
  std::optional<Choice> choice;
  /// The declaration or lexer rule because of which the input is rejected, by the grammar or by its generated parser.
  std::optional<Related> cause;
};

}  // namespace ambilint::reports
