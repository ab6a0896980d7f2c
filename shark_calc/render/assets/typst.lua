-- Typst markup for the house filter: calls to the functions of style.typ.

local set = {}

local function raw(text) return pandoc.RawBlock("typst", text) end
local function inline(text) return pandoc.RawInline("typst", text) end

local function quoted(text)
  return '"' .. text:gsub('[\\"]', "\\%0"):gsub("[ \t\r\n]+", " ") .. '"'
end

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
  return raw(("#exhibit(%s)"):format(quoted(exhibit.name)))
end

function set.float(label, entry, is_table, caption, content)
  local opening = ("#numbered(%s, %s)["):format(quoted(label), is_table and "table" or "image")
  return pandoc.Blocks({ pandoc.Plain(between(opening, caption, "][")) }) .. content .. { raw("]") }
end

function set.table(element)
  return { raw("#written-table["), element, raw("]") }
end

function set.landscape(blocks)
  return pandoc.Blocks({ raw("#landscape[") }) .. blocks .. { raw("]") }
end

function set.equation(math, label)
  local opening = ("#displayed(%s, %s, "):format(label and quoted(label) or "none", spoken(math))
  return { pandoc.Plain(between(opening, { math }, ")")) }
end

function set.math(math)
  if math.mathtype == "InlineMath" then
    return between(("#formula(%s, "):format(spoken(math)), { math }, ");")
  end
end

function set.reference(label, _, number_only)
  return inline(("#reference(%s, number-only: %s);"):format(quoted(label), number_only))
end

function set.computed(span) return span.content end

function set.heading(header, number, appendix)
  local opening = ("#section(%d, %s, %s, %s)["):format(
    header.level, quoted(number), appendix, quoted(header.identifier))
  return pandoc.Para(between(opening, header.content, "]"))
end

return set
