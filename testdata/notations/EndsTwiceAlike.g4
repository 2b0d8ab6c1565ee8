// The last statement may end with the input, which `file` then matches once more.
grammar EndsTwiceAlike;
file : statement+ EOF ;
statement : 'x' (';' | EOF) ;
