-- The house filter's second half, which sees the book once it is numbered. It gives formulas
-- their alt text in the PDF, and makes Word's numbers into fields. Both engines run it.

local here = pandoc.path.directory(PANDOC_SCRIPT_FILE)
local book = dofile(here .. "/book.lua")
local set = dofile(here .. "/" .. book.format .. ".lua")

-- Equal widths come from a rule such as |---|---|, which asks for none.
local function written_table(element)
  local columns = pandoc.List(element.colspecs)
  local even = not columns:find_if(function(column) return column[2] ~= columns[1][2] end)
  element.colspecs = columns:map(function(column)
    local side = column[1] == "AlignDefault" and "AlignLeft" or column[1]
    return { side, not even and column[2] or nil }
  end)
  return set.table(element, book)
end

local function is_displayed(inline)
  return inline ~= nil and inline.t == "Math" and inline.mathtype == "DisplayMath"
end

-- The displayed equation that starts at this position: its formula, its label, and its length.
local function equation_at(inlines, at)
  local first = inlines[at]
  if is_displayed(first) then return first, nil, 1 end
  if first.t == "Span" and is_displayed(first.content[1]) then
    return first.content[1], first.identifier, 1
  end
  if first.t == "RawInline" and first.text:match("^#math%.equation%(block") and is_displayed(inlines[at + 1]) then
    return inlines[at + 1], inlines[at + 2].text:match("<(.+)>"), 3 -- as Quarto writes it for Typst
  end
end

local function equations(paragraph)
  local inlines, blocks, words, at = paragraph.content, pandoc.Blocks({}), pandoc.Inlines({}), 1
  local function flush()
    if #words > 0 then blocks:insert(pandoc.Para(words)) end
    words = pandoc.Inlines({})
  end
  while at <= #inlines do
    local math, label, length = equation_at(inlines, at)
    if math then
      flush()
      local formula, number = math.text:match("^(.*) \\qquad%(([^()]*)%)$")
      math.text = label and formula or math.text
      blocks:extend(set.equation(math, label, number, book.labels[label], inlines[at]))
    elseif #words > 0 or (inlines[at].t ~= "Space" and inlines[at].t ~= "SoftBreak") then
      words:insert(inlines[at])
    end
    at = at + (length or 1)
  end
  if #blocks > 0 then
    flush()
    return blocks
  end
end

-- Quarto would print "?@fig-name" and succeed.
local function refuse_unresolved(strong)
  local label = pandoc.utils.stringify(strong):match("^%?(@%S+)$")
  if label then book.fail(label .. " labels nothing that this format can refer to. Correct it, and render again.") end
end

if quarto and book.format == "html" then return { { Table = written_table } } end

return {
  { Table = written_table, Strong = refuse_unresolved },
  { Para = equations, Plain = equations },
  { Math = set.math },
  set.finishing and set.finishing(book) or {},
}
