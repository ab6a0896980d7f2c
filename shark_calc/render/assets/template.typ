#import "/_results/render/house/style.typ": *
#show: house

$body$
