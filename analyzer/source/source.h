// The door of `source/`: files, encodings, positions, edits and the limits on input.
#pragma once

#include "analyzer/source/closest_name.h"
#include "analyzer/source/encoding.h"
#include "analyzer/source/limits.h"
#include "analyzer/source/source_range.h"
#include "analyzer/source/sources.h"
#include "analyzer/source/text_positions.h"
