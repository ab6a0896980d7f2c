-- The house filter, which both engines run. It numbers headings, tables, figures and equations
-- from book.json, resolves references, and leaves each format's own markup to its module.

local here = pandoc.path.directory(PANDOC_SCRIPT_FILE)

local function read_json(path)
  local file = assert(io.open(path, "rb"))
  local value = pandoc.json.decode(file:read("a"), false)
  file:close()
  return value
end

local book = read_json(here .. "/book.json")
local format = FORMAT:match("^html") or FORMAT:match("^typst") or FORMAT
local NUMBERED_LEVELS = 3

local function fail(message)
  io.stderr:write("house: " .. message .. "\n")
  os.exit(1)
end

if format ~= "html" and format ~= "typst" and format ~= "docx" then
  fail("this book is not set as " .. format .. ". Use --to html, typst (for the PDF) or docx.")
end
if format == "typst" and book.pdf_refusal ~= "" then fail(book.pdf_refusal) end
local set = dofile(here .. "/" .. format .. ".lua")

local function entry(label)
  return book.labels[label]
    or fail(label .. " is not labelled in a chapter's source. A cell's output cannot add a label.")
end

local function is_float(label)
  return label:match("^fig%-") or label:match("^tbl%-")
end

-- Blocks that only some formats or some assessments show.

local function names_this_format(name)
  return name == format or (name == "pdf" and format == "typst")
end

local function choose(div)
  local given = div.attributes
  for _, key in ipairs({ "if-analysis", "unless-analysis" }) do
    if given[key] then
      return book.conditions[key .. "=" .. given[key]] and div.content or {}
    end
  end
  local when, unless = given["when-format"], given["unless-format"]
  if when or unless then
    local matches = (not when or names_this_format(when)) and not names_this_format(unless)
    return matches == div.classes:includes("content-visible") and div.content or {}
  end
end

-- Tables and figures.

local function exhibit_of(div)
  local name = div.attributes.name
  local exhibit = read_json(here .. "/../../../_freeze/exhibits/" .. name .. ".json")
  exhibit.name = name
  return exhibit
end

local function with_exhibits(blocks, label)
  local landscape = false
  local content = blocks:walk({
    Div = function(div)
      if div.classes:includes("exhibit") then
        local exhibit = exhibit_of(div)
        landscape = landscape or exhibit.landscape
        return set.exhibit(exhibit, label)
      elseif div.classes:includes("cell") or div.classes:includes("cell-output") then
        return div.content
      end
    end,
  })
  return content, landscape
end

local function turned(blocks, landscape)
  return landscape and pandoc.Div(blocks, { class = "landscape" }) or blocks
end

local function float(label, caption, blocks)
  local content, landscape = with_exhibits(pandoc.Blocks(blocks), label)
  local is_table = label:match("^tbl") ~= nil
  return turned(set.float(label, entry(label), is_table, caption, content), landscape)
end

local function float_from_div(div)
  if is_float(div.identifier) then
    -- Quarto leaves a table's caption in an attribute, where it loses backslashes.
    local blocks, written = div.content, div.attributes["tbl-cap"] and book.captions[div.identifier]
    local caption = written and pandoc.read(written, "markdown").blocks[1] or blocks:remove()
    if not caption or caption.t ~= "Para" then
      fail(div.identifier .. " has no caption. Give its cell a `fig-cap` or a `tbl-cap`.")
    end
    return float(div.identifier, caption.content, blocks)
  end
end

local function float_from_markdown(element)
  local label, caption = element.identifier, pandoc.utils.blocks_to_inlines(element.caption.long)
  if label == "" and #caption > 0 and caption[#caption].t == "Str" then -- as Quarto reads a table
    label = caption:remove().text:match("^{#(.+)}$") or ""
  end
  if is_float(label) then
    element.identifier, element.caption.long = "", {}
    return float(label, caption, element.t == "Table" and { element } or element.content)
  end
end

-- Equal widths come from a rule such as |---|---|, which asks for none.
local function written_table(element)
  local columns = pandoc.List(element.colspecs)
  local even = not columns:find_if(function(column) return column[2] ~= columns[1][2] end)
  element.colspecs = columns:map(function(column)
    local side = column[1] == "AlignDefault" and "AlignLeft" or column[1]
    return { side, not even and column[2] or nil }
  end)
  return set.table(element)
end

local function unlabelled(div)
  if div.classes:includes("cell") then
    return turned(with_exhibits(div.content, ""))
  end
end

-- Neighbouring landscape tables share their pages, and take the headings above them along.
local function turn_pages(blocks)
  local result, run = pandoc.Blocks({}), pandoc.Blocks({})
  local function flush()
    result:extend(#run > 0 and set.landscape(run) or {})
    run = pandoc.Blocks({})
  end
  local headings = pandoc.Blocks({})
  for _, block in ipairs(blocks) do
    if block.t == "Header" then
      headings:insert(block)
    else
      local wide = block.t == "Div" and block.classes:includes("landscape")
      if wide then
        run:extend(headings .. block.content:walk({
          Div = function(div) return div.classes:includes("landscape") and div.content or nil end,
        }))
      else
        flush()
        result:extend(headings .. { block })
      end
      headings = pandoc.Blocks({})
    end
  end
  flush()
  return result .. headings
end

-- Equations.

local function plain_numbers(math)
  math.text = math.text:gsub("%[([^%[%]]*)%]{%.computed[^}]*}", function(text)
    return (text:gsub(",", "{,}"):gsub("%%", "\\%%"):gsub("−", "-"))
  end)
  return math
end

local function is_space(inline)
  return inline and (inline.t == "Space" or inline.t == "SoftBreak")
end

local function equations(paragraph)
  local inlines, blocks, words, at = paragraph.content, pandoc.Blocks({}), pandoc.Inlines({}), 1
  local function flush()
    if #words > 0 then blocks:insert(pandoc.Para(words)) end
    words = pandoc.Inlines({})
  end
  while at <= #inlines do
    local inline = inlines[at]
    if inline.t == "Math" and inline.mathtype == "DisplayMath" then
      flush()
      local after = is_space(inlines[at + 1]) and at + 2 or at + 1
      local next_word = inlines[after] and inlines[after].t == "Str" and inlines[after].text or ""
      local label = next_word:match("^{#(eq%-[^}]+)}")
      blocks:extend(set.equation(inline, label, label and entry(label)))
      at = label and after or at
    elseif #words > 0 or not is_space(inline) then
      words:insert(inline)
    end
    at = at + 1
  end
  if #blocks > 0 then
    flush()
    return blocks
  end
end

-- References.

local function references(cite)
  local inlines, works = pandoc.Inlines({}), pandoc.List()
  for _, citation in ipairs(cite.citations) do
    local label = citation.id:gsub("^%u", string.lower)
    if is_float(label) or label:match("^eq%-") or label:match("^sec%-") then
      local target = entry(label)
      if #inlines > 0 then inlines:extend({ pandoc.Str(","), pandoc.Space() }) end
      if #citation.prefix > 0 then inlines:extend(citation.prefix .. { pandoc.Space() }) end
      inlines:insert(set.reference(label, target, citation.mode == "SuppressAuthor"))
      inlines:extend(citation.suffix)
    else
      works:insert(citation)
    end
  end
  if #inlines > 0 then
    return #works > 0 and inlines .. { pandoc.Space(), pandoc.Cite({}, works) } or inlines
  end
end

-- Headings.

local function number_headings(blocks, first_chapter)
  local position, counts = first_chapter - 1, {}
  return blocks:walk({
    Header = function(header)
      local numbered = not header.classes:includes("unnumbered")
      if header.level == 1 then
        position, counts = position + 1, {}
      elseif numbered then
        counts[header.level - 1] = (counts[header.level - 1] or 0) + 1
        counts = { table.unpack(counts, 1, header.level - 1) }
      end
      local chapter = book.chapters[position] or fail("a cell's output cannot start a chapter.")
      local number = ""
      if numbered and chapter.number ~= "" and header.level <= NUMBERED_LEVELS then
        number = table.concat({ chapter.number, table.unpack(counts) }, ".")
      end
      local expected = book.labels[header.identifier]
      if expected and expected.number ~= number then
        fail("a cell's output adds a numbered heading above " .. header.identifier .. ".")
      end
      header.attributes.number = number
      header.attributes.appendix = header.level == 1 and chapter.appendix and "true" or nil
      return header
    end,
  })
end

-- Citations. Every page is told of every work, so that "2002a" means one work throughout.

local function cite_works(document, ends_book)
  if #book.works == 0 then return document.blocks end
  local placed = false
  document.blocks:walk({ Div = function(div) placed = placed or div.identifier == "refs" end })
  local meta = { ["link-citations"] = true }
  for _, key in ipairs({ "bibliography", "csl", "lang" }) do meta[key] = document.meta[key] end
  meta.nocite = pandoc.read("@" .. table.concat(book.works, ", @"), "markdown").blocks
  return pandoc.utils.citeproc(pandoc.Pandoc(document.blocks, meta)).blocks:walk({
    Cite = function(cite) return cite.content end,
    Div = function(div)
      if div.identifier == "refs" then
        div.identifier = "works-cited" -- Quarto would hide or replace "refs".
        return (placed or (ends_book and not book.places_works)) and div or {}
      end
    end,
  })
end

function Pandoc(document)
  local first, last = 1, #book.chapters
  if quarto then first, last = dofile(here .. "/quarto.lua")(document, book, format) end
  local blocks = document.blocks:walk({ Div = choose, Math = plain_numbers })
  blocks = number_headings(blocks, first)
  blocks = blocks:walk({ Div = float_from_div, Table = float_from_markdown, Figure = float_from_markdown })
  blocks = turn_pages(blocks:walk({ Div = unlabelled }))
  document.blocks = blocks:walk({ Para = equations, Plain = equations }):walk({
    Cite = references,
    Math = set.math,
    Table = written_table,
    Span = function(span)
      if span.classes:includes("computed") then return set.computed(span) end
    end,
    Header = function(header)
      local number, appendix = header.attributes.number, header.attributes.appendix ~= nil
      header.attributes.number, header.attributes.appendix = nil, nil
      return set.heading(header, number, appendix and number ~= "", book.labels[header.identifier])
    end,
  })
  document.blocks = cite_works(document, last == #book.chapters)
  return document
end
