- id: ambilint
  name: ambilint
  description: Finds ambiguities and ordering faults in grammars. Builds the program on first use.
  entry: scripts/ambilint check --changed
  language: script
  files: &files '(?i)(\.(a?bnf|ebnf|g4|grouper\.toml|iso-?ebnf|jison|lark|leg|lemon|peg|peggy|pegjs|pest|racc|ry|syncon|wsn|yy?|ypp|yxx)|(^|/)ambilint(\.toml|-baseline\.json))$'
  require_serial: true

- id: ambilint-system
  name: ambilint
  description: Finds ambiguities and ordering faults in grammars, with the ambilint on PATH.
  # pre-commit takes a hook that a signal killed to have passed, so a shell stays to turn that into a status.
  entry: sh -c 'ambilint check --changed "$@" || exit' ambilint
  language: system
  files: *files
  require_serial: true
