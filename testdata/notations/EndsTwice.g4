// EOF can be matched again and again, so `x` is a `closed` and an `open` statement.
grammar EndsTwice;
file : (closed | open) EOF ;
closed : 'x' (';' | EOF) ;
open : 'x' ;
