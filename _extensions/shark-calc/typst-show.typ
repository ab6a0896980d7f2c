// Where no font has some of the text, Typst would fail and Quarto give up the other formats too.
// The post-render step deletes this stand-in, and says why.
#show: body => if book.has_pdf { body } else { set document(title: "No PDF"); [No PDF] }

#show: house.with(
  title: [$title$],
$if(subtitle)$
  subtitle: [$subtitle$],
$endif$
  authors: (
$for(by-author)$
    (name: [$it.name.literal$], affiliations: ($for(it.affiliations)$[$if(it.department)$$it.department$$if(it.name)$, $endif$$endif$$it.name$],$endfor$)),
$endfor$
  ),
$if(date)$
  date: [$date$],
$endif$
$if(abstract)$
  abstract: [$abstract$],
  abstract-title: [$labels.abstract$],
$endif$
$if(description)$
  description: [$description$],
$endif$
$if(lang)$
  lang: "$lang$",
$endif$
$if(region)$
  region: "$region$",
$endif$
$if(mainfont)$
  font: ("$mainfont$",),
$endif$
$if(fontsize)$
  size: $fontsize$,
$endif$
$if(linestretch)$
  stretch: $linestretch$,
$endif$
  contents: (
$if(toc)$
    outline(depth: book.contents_depth, indent: 1.2em),
$endif$
$if(lof)$
    outline(title: [$lof-title$], target: figure.where(kind: figure-kind)),
$endif$
$if(lot)$
    outline(title: [$lot-title$], target: figure.where(kind: table-kind)),
$endif$
  ),
)
