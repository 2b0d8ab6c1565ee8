grammar SideChannel;
top    : (NAME '=' NAME | REMARK | PRAGMA)* ';' EOF ;
NAME   : [a-z]+ ;
REMARK : '#' [a-z]* -> channel(HIDDEN) ;
PRAGMA : '@' [a-z]* -> channel(HIDDEN) ;
