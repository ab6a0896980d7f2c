-- What Quarto does between the two halves of the house filter, for the embedded engine's subset:
-- numbers, references, callouts, parts, pictures and citations. The numbers are the outline's.

local book, set
local stringify = pandoc.utils.stringify
local CALLOUTS = { "note", "tip", "important", "warning", "caution" }

local function entry(label)
  return book.labels[label] or book.fail(label .. " labels nothing.")
end

-- Tables and figures.

local function float(label, caption, blocks)
  return set.float(label, entry(label), entry(label).text, caption, pandoc.Blocks(blocks))
end

local function float_from_markdown(element)
  local label, caption = element.identifier, pandoc.utils.blocks_to_inlines(element.caption.long)
  if book.is_float(label) then
    element.identifier, element.caption.long = "", {}
    return float(label, caption, element.t == "Table" and { element } or element.content)
  end
  if element.t == "Figure" then return set.unnumbered_figure(caption, element.content) end
end

local function block(div)
  if book.is_float(div.identifier) then
    local blocks = div.content
    local caption = blocks:remove()
    if #blocks == 0 or caption.t ~= "Para" then
      book.fail(div.identifier .. " has no caption. Give its cell a `fig-cap` or a `tbl-cap`.")
    end
    return float(div.identifier, caption.content, blocks)
  end
  if div.classes:includes("cell") then return div.content end
end

local function callout(div)
  for _, kind in ipairs(CALLOUTS) do
    if div.classes:includes("callout-" .. kind) then
      local blocks, given = div.content, div.attributes.title
      local title = given and pandoc.utils.blocks_to_inlines(pandoc.read(given, "markdown").blocks)
        or (blocks[1] and blocks[1].t == "Header" and blocks:remove(1).content)
        or pandoc.Inlines((kind:gsub("^%l", string.upper)))
      return set.callout(kind, title, blocks)
    end
  end
end

-- Equations, as a span that holds the formula and its number.
local function equations(inlines)
  for at = #inlines, 2, -1 do
    local label = inlines[at].t == "Str" and inlines[at].text:match("^{#(eq%-[^}]+)}$")
    local formula = label and (inlines[at - 1].t == "Math" and at - 1 or at - 2)
    if formula and formula > 0 and inlines[formula].t == "Math" then
      local math = inlines[formula]
      math.text = ("%s \\qquad(%s)"):format(math.text, entry(label).number)
      inlines[at] = pandoc.Span({ math }, { id = label })
      for gone = formula, at - 1 do inlines[gone] = pandoc.Str("") end
    end
  end
  return inlines:filter(function(inline) return inline.t ~= "Str" or inline.text ~= "" end)
end

-- The house filter has left each reference in a citation of its own.
local function reference(cite)
  local citation = cite.citations[1]
  local label = book.label_of(citation)
  local target = book.labels[label]
  if not target then return nil end
  local words = pandoc.Inlines(citation.prefix)
  local is_bare = (citation.mode == "SuppressAuthor" or #words > 0) and target.number ~= ""
  words:insert(pandoc.Str((#words > 0 and "\u{a0}" or "") .. (is_bare and target.number or target.text)))
  return pandoc.Link(words, "#" .. label, "", { class = "quarto-xref" })
end

-- Headings and pictures, both of which depend on the chapter that they are in.
local function by_chapter(blocks)
  local position, counts, chapter = 0, {}, { part = "", name = "" }
  return blocks:walk({
    traverse = "topdown",
    Image = function(image)
      local folder = image.src:match("^/") and "" or pandoc.path.directory(chapter.name)
      image.src = "/" .. book.inner_path(folder .. "/" .. image.src)
      image.caption, image.attributes["fig-alt"] = pandoc.Inlines(image.attributes["fig-alt"]), nil
      return set.picture(image), false
    end,
    Header = function(header)
      local numbered, before = not header.classes:includes("unnumbered"), pandoc.Blocks({})
      if header.level == 1 then
        local last = chapter
        position, counts, chapter = position + 1, {}, book.chapters[position + 1]
        if chapter.appendix and not last.appendix then before:extend(pandoc.Blocks(set.appendices())) end
        if chapter.part ~= "" and chapter.part ~= last.part then
          before:extend(pandoc.Blocks(set.part(pandoc.Inlines(chapter.part))))
        end
      elseif numbered then
        counts[header.level - 1] = (counts[header.level - 1] or 0) + 1
        counts = { table.unpack(counts, 1, header.level - 1) }
      end
      local number = ""
      if numbered and chapter.number ~= "" and header.level <= book.NUMBERED_LEVELS then
        number = table.concat({ chapter.number, table.unpack(counts) }, ".")
        if header.level == 1 and chapter.appendix then number = "Appendix " .. number end
      end
      return before .. { set.heading(header, number) }, false
    end,
  })
end

function Pandoc(document)
  local here, extension = pandoc.path.directory(PANDOC_SCRIPT_FILE), stringify(document.meta.extension)
  book = dofile(extension .. "/book.lua")
  set = dofile(here .. "/markup.lua")[book.format]
  setmetatable(set, { __index = dofile(extension .. "/" .. book.format .. ".lua") })
  document.blocks = by_chapter(document.blocks:walk({ Div = callout }))
  document = document:walk({ Inlines = equations, Cite = reference })
  document = document:walk({ Div = block, Table = float_from_markdown, Figure = float_from_markdown })
  document.meta["link-citations"] = true
  return pandoc.utils.citeproc(document):walk({ Cite = function(cite) return cite.content end })
end
