#include "analyzer/source/text_positions.h"

#include "automata/utf8.h"

namespace ambilint {

TextPositions::Cursor TextPositions::move_to(std::size_t offset) const {
  if (offset < cursor_.offset) cursor_ = {};
  while (cursor_.offset < std::min(offset, text_.size())) {
    const bool ends_line = automata::next_utf8(text_, cursor_.offset) == U'\n';
    cursor_.line += ends_line ? 1 : 0;
    cursor_.column = ends_line ? 1 : cursor_.column + 1;
  }
  return cursor_;
}

reports::Location TextPositions::locate(std::size_t begin, std::size_t end) const {
  const Cursor first = move_to(begin);
  const Cursor last = move_to(end);
  return {path_, first.line, first.column, last.line, last.column};
}

}  // namespace ambilint
