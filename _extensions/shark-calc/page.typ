// Tables are fitted to a text of 468 pt, so the side margins follow from the paper.
#set page(
  paper: "$if(papersize)$$papersize$$else$us-letter$endif$",
  margin: (x: 50% - 234pt, y: 1in),
)
