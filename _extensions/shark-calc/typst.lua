-- Typst markup for the house filter: calls to the functions of typst-template.typ.

local set = {}

local function raw(text) return pandoc.RawBlock("typst", text) end
local function inline(text) return pandoc.RawInline("typst", text) end

-- Quarto would take "{{<" for a shortcode, even in raw markup.
local function quoted(text)
  return '"' .. text:gsub('[\\"]', "\\%0"):gsub("[ \t\r\n]+", " "):gsub("{{", "{\\u{7b}") .. '"'
end

set.quoted = quoted

local function between(opening, inlines, closing)
  return pandoc.Inlines({ inline(opening) }) .. pandoc.Inlines(inlines) .. { inline(closing) }
end

local SPOKEN = {
  { "\\[dt]?frac(%b{})(%b{})", "(%1) over (%2)" },
  { "\\begin%b{}", "" }, { "\\end%b{}", "" }, { "\\left", "" }, { "\\right", "" },
  { "\\math%a+", "" }, { "\\text%a*", "" }, { "\\operatorname", "" }, { "\\q?quad", " " },
  { "\\\\", "; " }, { "\\[,;!: ]", " " }, { "_", " sub " }, { "%^", " super " },
  { "[\\{}&]", " " }, { "^ +", "" }, { " +$", "" },
}

-- What a screen reader says for a formula. PDF/UA requires it.
local function spoken(math)
  local text = math.text
  for _, rule in ipairs(SPOKEN) do
    repeat
      local changes
      text, changes = text:gsub(rule[1], rule[2])
    until changes == 0
  end
  return quoted(text ~= "" and text or "formula")
end

function set.exhibit(exhibit)
  if exhibit.kind == "searchable" then return {} end
  return { raw(("#exhibit(%s, %s)"):format(quoted(exhibit.name), quoted(exhibit.alt))) }
end

function set.run_in(title) return { pandoc.Para(between("#run-in[", title, "]")) } end
function set.part(title) return pandoc.Para(between("#part[", title, "]")) end
function set.appendices() return raw("#show: appendices") end

function set.table(element, book)
  local caption = pandoc.utils.blocks_to_inlines(element.caption.long)
  element.caption.long = {}
  local above = #caption > 0 and set.run_in(caption) or {}
  return pandoc.Div(pandoc.Blocks(above) .. { raw(("#written-table(%.1f)["):format(book.least_width_em(element))), element, raw("]") })
end

function set.landscape(blocks)
  return pandoc.Blocks({ raw("#landscape[") }) .. blocks .. { raw("]") }
end

function set.equation(math, label, _, _, written)
  local own = written.t == "RawInline" and written.text:match('alt: (".*"), %[')
  local opening = ("#displayed(%s, %s, "):format(label and quoted(label) or "none", own or spoken(math))
  return { pandoc.Plain(between(opening, { math }, ")")) }
end

function set.math(math)
  if math.mathtype == "InlineMath" then
    return between(("#formula(%s, "):format(spoken(math)), { math }, ");")
  end
end

function set.computed(span) return span.content end

return set
