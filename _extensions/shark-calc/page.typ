// Tables are fitted to a text of 468 pt, and shrink if the margins leave less.
#set page(
  paper: "$if(papersize)$$papersize$$else$us-letter$endif$",
$if(margin)$
  margin: ($for(margin/pairs)$$margin.key$: $margin.value$,$endfor$),
$else$
  margin: (x: 50% - 234pt, y: 1in),
$endif$
)
