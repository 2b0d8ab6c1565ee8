#include "analyzer/cli/run.h"
