format: 1
stock:
  name: 'Zoë''s <b>shark</b> $x$ #let @home *a* _b_ [c](d) \e `f` ~g~ // h {{< meta title >}}'
