-- The house filter, which sees the chapters as they were written. It sets the exhibits and the
-- computed numbers, and adapts to print what is made for the screen. Both engines run it.

local here = pandoc.path.directory(PANDOC_SCRIPT_FILE)
local book = dofile(here .. "/book.lua")
local set = dofile(here .. "/" .. book.format .. ".lua")
local format = book.format

local function module(name) return assert(loadfile(here .. "/" .. name .. ".lua"))(book, set) end
local exhibits, mend_references, printing = module("exhibits"), module("references"), module("print")

-- Blocks that only some formats or some assessments show.

local function names_this_format(name)
  return name == format or (name == "pdf" and format == "typst")
    or (name ~= nil and quarto ~= nil and quarto.doc.is_format(name))
end

local function choose(element)
  local given = element.attributes
  for _, key in ipairs({ "if-analysis", "unless-analysis" }) do
    if given[key] then
      return book.conditions[key .. "=" .. given[key]] and element.content or {}
    end
  end
  if #given == 0 and element.classes:includes("content-hidden") then return {} end
  local when, unless = given["when-format"], given["unless-format"]
  if (when or unless) and #given == (when and unless and 2 or 1) then
    local matches = (not when or names_this_format(when)) and not names_this_format(unless)
    return matches == element.classes:includes("content-visible") and element.content or {}
  end
end

-- Computed numbers. One in a formula cannot open a note.

local function plain_numbers(math)
  math.text = math.text:gsub("%[([^%[%]]*)%]{%.computed[^}]*}", function(text)
    return (text:gsub(",", "{,}"):gsub("%%", "\\%%"):gsub("−", "-"))
  end)
  return math
end

local function computed(span)
  if span.classes:includes("computed") then return set.computed(span) end
end

function Pandoc(document)
  local blocks = document.blocks:walk({ Div = choose, Span = choose, Math = plain_numbers })
  blocks = mend_references(blocks:walk({ Div = exhibits.caption_tables }))
  if format ~= "html" then blocks = printing.adapt(blocks) end
  blocks = exhibits.place(blocks):walk({ Span = computed })
  document.blocks = format == "html" and blocks or printing.turn_pages(blocks)
  if quarto and format == "html" then set.add_to_page(document.meta, book) end
  if quarto and format == "typst" then
    for _, word in ipairs({ "apx-prefix", "lof-title", "lot-title" }) do
      document.meta[word] = document.meta.crossref[word] or quarto.doc.language["crossref-" .. word]
    end
  end
  return document
end
