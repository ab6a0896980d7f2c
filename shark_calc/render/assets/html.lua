-- HTML markup for the house filter. Exhibits stay comments until the site is written.

local set = {}

local function raw(text) return pandoc.RawBlock("html", text) end
local function inline(text) return pandoc.RawInline("html", text) end

local function escape(text)
  return (text:gsub('[&<>"]', function(sign) return ("&#%d;"):format(sign:byte()) end))
end

function set.exhibit(exhibit, label)
  return raw(("<!--exhibit %s %s-->"):format(exhibit.name, label))
end

function set.float(label, entry, is_table, caption, content)
  local opening = ('<figcaption id="caption-%s"><b>%s.</b> '):format(escape(label), entry.text)
  local line = pandoc.Blocks({
    pandoc.Plain(pandoc.Inlines({ inline(opening) }) .. caption .. { inline("</figcaption>") }),
  })
  local blocks = is_table and line .. content or content .. line
  blocks:insert(1, raw(('<figure id="%s">'):format(escape(label))))
  return blocks .. { raw("</figure>") }
end

function set.table(element)
  return { raw('<div class="scroll">'), element, raw("</div>") }
end

function set.landscape(blocks) return blocks end

function set.equation(math, label, entry)
  local id = label and (' id="%s"'):format(escape(label)) or ""
  local number = label and ("<span>(%s)</span>"):format(entry.number) or ""
  return {
    raw(('<div class="equation"%s><div class="scroll">'):format(id)),
    pandoc.Plain({ math }),
    raw("</div>" .. number .. "</div>"),
  }
end

function set.reference(label, entry, number_only)
  return pandoc.Link({ pandoc.Str(number_only and entry.number or entry.text) }, "#" .. label)
end

function set.computed(span)
  if #span.attributes == 0 or #span.content == 0 then return span.content end
  local opening = '<button type="button" class="computed"'
  for key, value in pairs(span.attributes) do
    opening = opening .. (' data-%s="%s"'):format(escape(key), escape(value))
  end
  return pandoc.Inlines({ inline(opening .. ">") }) .. span.content .. { inline("</button>") }
end

function set.heading(header, number, appendix)
  local shown = appendix and "Appendix " .. number or number
  local opening = ('<h%d id="%s">'):format(header.level, escape(header.identifier))
    .. (number ~= "" and ('<span class="number">%s</span> '):format(shown) or "")
  local closing = inline(("</h%d>"):format(header.level))
  return pandoc.Plain(pandoc.Inlines({ inline(opening) }) .. header.content .. { closing })
end

return set
