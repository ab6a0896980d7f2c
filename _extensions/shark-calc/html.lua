-- HTML markup for the house filter. Tables and the links to data stay comments until the package
-- finishes the site.

local set = {}
local PIXELS_PER_INCH = 118

local function raw(text) return pandoc.RawBlock("html", text) end
local function inline(text) return pandoc.RawInline("html", text) end

local function escape(text)
  return (text:gsub('[&<>"]', function(sign) return ("&#%d;"):format(sign:byte()) end))
end

set.escape = escape

-- Quarto cites page by page. Told of every work, it lets "2002a" mean one work throughout.
function set.add_to_page(meta, book)
  if #book.listed_works > 0 and not meta.nocite then
    meta.nocite = pandoc.read("@{" .. table.concat(book.listed_works, "}, @{") .. "}", "markdown").blocks
  end
  local head = ('<link rel="stylesheet" href="%s/site/tools.css">\n<script defer src="%s/site/tools.js"></script>')
    :format(quarto.project.offset, quarto.project.offset)
  quarto.doc.include_text("in-header", head)
end

function set.exhibit(exhibit, label)
  local marker = raw(("<!--exhibit %s %s-->"):format(exhibit.name, label))
  if exhibit.kind ~= "figure" then return { marker } end
  local function pixels(inches) return ("%.0f"):format(inches * PIXELS_PER_INCH) end
  local picture = pandoc.Image({}, ("/exhibits/%s.svg"):format(exhibit.name), "", {
    class = "exhibit-figure",
    ["fig-alt"] = exhibit.alt:gsub("{{<", "{{ <"), -- or Quarto would find a shortcode
    width = pixels(exhibit.width_in),
    height = pixels(exhibit.height_in),
  })
  return { pandoc.Para({ picture }), marker }
end

function set.table(element)
  return pandoc.Div({ element }, { class = "scroll" })
end

function set.equation(math, label, number)
  local id = label and (' id="%s"'):format(escape(label)) or ""
  return {
    raw(('<div class="equation"%s><div class="scroll">'):format(id)),
    pandoc.Plain({ math }),
    raw("</div>" .. (number and ("<span>(%s)</span>"):format(number) or "") .. "</div>"),
  }
end

function set.computed(span)
  if #span.attributes == 0 or #span.content == 0 then return span.content end
  local opening = '<button type="button" class="computed"'
  for key, value in pairs(span.attributes) do
    opening = opening .. (' data-%s="%s"'):format(escape(key), escape(value))
  end
  return pandoc.Inlines({ inline(opening .. ">") }) .. span.content .. { inline("</button>") }
end

return set
