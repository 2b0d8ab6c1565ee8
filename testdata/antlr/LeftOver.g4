grammar LeftOver;
file  : item* EOF ;
item  : '+' '+'? 'x' | '++' 'y' ;
spare : 'z' ;
GAP   : ' ' -> skip ;
