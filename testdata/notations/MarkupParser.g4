// An element may be left open, so what follows it is either inside or beside it.
parser grammar MarkupParser;
options { tokenVocab = MarkupLexer; }

page : content EOF ;
content : (TEXT | element)* ;
element : '<' NAME VALUE? '>' content end? | '<' BREAK '>' ;
end : '<' '/' NAME '>' ;
