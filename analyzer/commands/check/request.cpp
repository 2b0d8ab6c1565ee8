#include "analyzer/commands/check/request.h"

#include "analyzer/context_free/context_free.h"

namespace ambilint {

ReadResult read_requested(const AnalysisRequest& request, Sources& sources) {
  ReadResult read = read_grammar(request.read, sources);
  if (read.incomplete) return read;
  for (const std::string& grouping : request.groupings) declare_grouping(read.grammar, grouping);
  return read;
}

std::string obstacle_to_checks(const ReadResult& read) {
  if (read.incomplete) return "some of the grammar could not be read; mend that first";
  if (read.grammar.entry_points.empty() && read.grammar.kind != GrammarKind::Grouper) {
    return "the grammar has no rule to start from";
  }
  return "";
}

}  // namespace ambilint
