// Every input passes the predicate, so no example can show the three overlaps.
grammar BehindPredicate;
top  : {on()}? (a | b | c) EOF ;
a    : 'x' 'y'? | 'p' ;
b    : 'x' 'z'? ;
c    : 'p' 'q'? | 'x' 'y' 'z'? ;
