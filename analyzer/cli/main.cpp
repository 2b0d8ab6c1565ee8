#include "analyzer/cli/run.h"

int main(int argc, char** argv) { return ambilint::cli::run(argc, argv); }
