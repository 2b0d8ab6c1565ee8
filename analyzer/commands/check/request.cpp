#include "analyzer/commands/check/request.h"

#include "analyzer/context_free/context_free.h"

namespace ambilint {

ReadResult read_requested(const AnalysisRequest& request, Sources& sources) {
  ReadResult read = read_grammar(request.read, sources);
  if (read.incomplete) return read;
  for (const std::string& grouping : request.groupings) declare_grouping(read.grammar, grouping);
  return read;
}

}  // namespace ambilint
