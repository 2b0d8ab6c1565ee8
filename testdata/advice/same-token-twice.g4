grammar SameTokenTwice;
top   : (TEAM ':' COUNT | CITY ':' SCORE | TOWN) EOF ;
TEAM  : [a-z]+ ;
CITY  : [a-z]+ ;
TOWN  : [a-z]+ ;
COUNT : [0-9]+ ; // any number
SCORE : [0-9] ;  // one digit
