-- The house filter, which sees the chapters as they were written. It sets the exhibits and the
-- computed numbers, and adapts to print what is made for the screen. Both engines run it.

local here = pandoc.path.directory(PANDOC_SCRIPT_FILE)
local book = dofile(here .. "/book.lua")
local set = dofile(here .. "/" .. book.format .. ".lua")
local format, stringify = book.format, pandoc.utils.stringify
local SMALLEST_UPRIGHT_PT, TEXT_WIDTH_PT = 7.5, 468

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

local function plain_numbers(math)
  math.text = math.text:gsub("%[([^%[%]]*)%]{%.computed[^}]*}", function(text)
    return (text:gsub(",", "{,}"):gsub("%%", "\\%%"):gsub("−", "-"))
  end)
  return math
end

-- Exhibits. Quarto knows a cell's tables only as Pandoc's, so ours need help with their captions.

local function caption_tables(cell)
  local caption, parts = cell.attributes["tbl-cap"], cell.attributes["tbl-subcap"]
  local has_exhibit = false
  cell:walk({ Div = function(div) has_exhibit = has_exhibit or div.classes:includes("exhibit") end })
  if not (caption and has_exhibit) then return nil end
  local function read(text) return pandoc.read(text, "markdown").blocks end
  if parts and cell.identifier ~= "" then
    local captions, count = pandoc.json.decode(parts, false), 0
    for _, output in ipairs(cell.content) do
      if output.t == "Div" and output.classes:includes("cell-output-display") then
        count = count + 1
        output.identifier = cell.identifier .. "-" .. count
        output.content:extend(read(type(captions) == "table" and captions[count] or ""))
      end
    end
  end
  cell.attributes["tbl-cap"], cell.attributes["tbl-subcap"] = nil, nil
  cell.content = book.is_float(cell.identifier) and cell.content .. read(caption)
    or read(caption) .. cell.content
  return cell
end

local function describe(image, fallback)
  local given = image.attributes["fig-alt"] or image.attributes.alt or ""
  if given == "" then given = stringify(image.caption) end
  if given == "" then given = fallback end
  -- PDF/UA allows no picture without words.
  if given == "" then given = "Picture " .. pandoc.path.filename(image.src):sub(1, 60) end
  image.attributes["fig-alt"] = given
  return image
end

-- `label` and `caption` are those of the nearest figure or table that holds these blocks.
local function with_exhibits(blocks, label, caption)
  return blocks:walk({
    traverse = "topdown",
    Image = function(image) return describe(image, caption) end,
    Div = function(div)
      if div.classes:includes("exhibit") then
        local exhibit = book.exhibit(div.attributes.name)
        for _, alt in ipairs({ stringify(div.content), exhibit.alt or "", caption, "A figure" }) do
          if alt ~= "" then
            exhibit.alt = alt
            break
          end
        end
        local shown = pandoc.Blocks(set.exhibit(exhibit, label))
        local turns = exhibit.landscape and format ~= "html"
        return turns and pandoc.Div(shown, { class = "landscape" }) or shown, false
      end
      local last, is_float = div.content[#div.content], book.is_float(div.identifier)
      local is_captioned = is_float or div.classes:includes("cell") or div.classes:includes("cell-output")
      if is_captioned then
        local own = #div.content > 1 and last.t == "Para" and stringify(last) or caption
        div.content = with_exhibits(div.content, is_float and div.identifier or label, own)
        return div, false
      end
    end,
  })
end

-- Print. A page has no tabs and no margin to write in, and our tables need its whole width.

local function without_tabs(tabset)
  local level
  return tabset.content:map(function(block)
    if block.t ~= "Header" then return block end
    level = level or block.level
    if block.level > level and block.level <= book.NUMBERED_LEVELS then return block end
    return pandoc.Div(set.run_in(block.content), { id = block.identifier, class = "run-in" })
  end)
end

local function holds_table(div)
  local found = false
  div:walk({
    Div = function(inner)
      found = found or (inner.classes:includes("exhibit") and book.exhibit(inner.attributes.name).kind == "table")
    end,
  })
  return found
end

local function out_of_margin(element)
  element.classes = element.classes:filter(function(name)
    return name ~= "aside" and not name:match("column%-")
  end)
  return element
end

local function for_print(div)
  if div.classes:includes("panel-tabset") then return without_tabs(div) end
  for _, key in ipairs({ "layout", "layout-ncol", "layout-nrow" }) do
    if div.attributes[key] and (format == "docx" or holds_table(div)) then div.attributes[key] = nil end
  end
  return out_of_margin(div)
end

-- Pandoc reads `@eq-growth [@author]` as one citation, of which Quarto would keep only the first.
local function one_reference_each(cite)
  local inlines, works = pandoc.Inlines({}), pandoc.List()
  for _, citation in ipairs(cite.citations) do
    if book.labels[book.label_of(citation)] then
      local suffix = citation.suffix
      citation.suffix = {}
      if #inlines > 0 then inlines:extend({ pandoc.Str(","), pandoc.Space() }) end
      inlines:insert(pandoc.Cite(cite.content, { citation }))
      if #suffix > 0 and stringify(suffix):match("^%w") then inlines:insert(pandoc.Space()) end
      inlines:extend(suffix)
    else
      works:insert(citation)
    end
  end
  if #inlines == 0 then return nil end
  return #works > 0 and inlines .. { pandoc.Space(), pandoc.Cite(cite.content, works) } or inlines
end

-- Quarto cannot refer to a heading that has no number. And from a web page that has none, it
-- would give a section's title where the other formats give its number.
local function section_reference(cite)
  local citation = cite.citations[1]
  local label = book.label_of(citation)
  local entry = label:match("^sec%-") and book.labels[label]
  if not (quarto and entry) then return nil end
  if format ~= "html" then return entry.number == "" and pandoc.Link(entry.text, "#" .. label) or nil end
  local page = pandoc.path.make_relative(quarto.doc.input_file, quarto.project.directory):gsub("\\", "/")
  local chapter = pandoc.List(book.chapters):find_if(function(c) return c.name == page end)
  if entry.number ~= "" and chapter and chapter.number ~= "" then return nil end
  local kind = ({ Chapter = "ch", Appendix = "apx", Section = "sec" })[entry.text:match("^%a+")]
  local word = #citation.prefix > 0 and stringify(citation.prefix)
    or citation.mode ~= "SuppressAuthor" and kind and quarto.doc.language["crossref-" .. kind .. "-prefix"]
  local text = entry.number == "" and entry.text or (word and word .. "\u{a0}" or "") .. entry.number
  return pandoc.Link(text, ("/%s#%s"):format(entry.chapter, label), "", { class = "quarto-xref" })
end

-- Quarto wraps a part's title, and the word "Appendices", in a block of its own.
local function part(div)
  if not div.classes:includes("quarto-book-part") then return nil end
  local is_appendices, has_title = false, false
  local function note(raw)
    local facts = raw.text:match("quarto%-file%-metadata: (%S+)")
    is_appendices = is_appendices or (facts and quarto.base64.decode(facts):match('"bookItemType":"appendix"'))
  end
  div:walk({ RawBlock = note, RawInline = note })
  return div.content:walk({
    Header = function(header)
      if has_title then return nil end
      has_title = true
      return is_appendices and set.appendices() or set.part(header.content)
    end,
  })
end

local function turned_if_wide(written)
  local fits = book.least_width_em(written) * SMALLEST_UPRIGHT_PT <= TEXT_WIDTH_PT
  return not fits and pandoc.Div({ written }, { class = "landscape" }) or nil
end

local function line_break(raw)
  return raw.format == "html" and raw.text:match("^<br%s*/?>$") and pandoc.LineBreak() or nil
end

-- Neighbouring landscape tables share their pages, and take the headings above them along.
local function turn_pages(blocks)
  local result, run, headings = pandoc.Blocks({}), pandoc.Blocks({}), pandoc.Blocks({})
  local function flush()
    result:extend(#run > 0 and set.landscape(run) or {})
    run = pandoc.Blocks({})
  end
  for _, block in ipairs(blocks) do
    if block.t == "Header" or (block.t == "Div" and block.classes:includes("run-in")) then
      headings:insert(block)
    else
      local wide = false
      local plain = pandoc.Blocks({ block }):walk({
        Div = function(div)
          if not div.classes:includes("landscape") then return nil end
          wide = true
          return div.content
        end,
      })
      if not wide then flush() end
      (wide and run or result):extend(headings .. plain)
      headings = pandoc.Blocks({})
    end
  end
  flush()
  return result .. headings
end

function Pandoc(document)
  local blocks = document.blocks:walk({ Div = choose, Span = choose, Math = plain_numbers, Cite = one_reference_each })
  blocks = blocks:walk({ Div = caption_tables, Cite = section_reference })
  if format ~= "html" then
    blocks = blocks:walk({ Div = part, Table = turned_if_wide, RawInline = line_break })
      :walk({ Div = for_print, Span = out_of_margin, Image = out_of_margin })
  end
  blocks = with_exhibits(blocks, "", ""):walk({
    Span = function(span)
      if span.classes:includes("computed") then return set.computed(span) end
    end,
  })
  document.blocks = format == "html" and blocks or turn_pages(blocks)
  if quarto and format == "html" then set.add_to_page(document.meta, book) end
  if quarto and format == "typst" then
    for _, word in ipairs({ "apx-prefix", "lof-title", "lot-title" }) do
      document.meta[word] = document.meta.crossref[word] or quarto.doc.language["crossref-" .. word]
    end
  end
  return document
end
