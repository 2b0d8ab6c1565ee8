// Peggy: plucks, a separated repeat, and a code predicate.
{{ const limit = 100; }}

List = Item|1.., ","|
Item = from:Number ".." to:Number { return [from, to]; }
     / "#" @n:Number &{ return n < limit; }
Number "number" = $([0-9]+ "." [0-9]*) / $[0-9]+
