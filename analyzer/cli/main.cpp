#include "analyzer/cli/cli.h"

int main(int argc, char** argv) { return ambilint::cli::run(argc, argv); }
