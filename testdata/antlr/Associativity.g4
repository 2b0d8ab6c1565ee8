grammar Associativity;
s : e EOF ;
e : e '^'<assoc=right> e | <assoc=right> '-' e | 'x' ;
