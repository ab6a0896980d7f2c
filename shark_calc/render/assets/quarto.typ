// As template.typ, after the definitions that Quarto's own blocks, such as callouts, call.
$definitions.typ()$
#import "/_results/render/house/style.typ": *
#show: house

$body$
