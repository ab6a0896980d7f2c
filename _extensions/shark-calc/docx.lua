-- Word markup for the house filter. Exhibits and page turns stay marked paragraphs until the
-- document is finished (render/word/). Bookmarks are named there as they are here.

local set = {}
local WRAPPED_LENGTH = 40

local function raw(xml) return pandoc.RawBlock("openxml", xml) end
local function inline(xml) return pandoc.RawInline("openxml", xml) end
local function styled(style, block) return pandoc.Div({ block }, { ["custom-style"] = style }) end

local function run(text, style)
  local escaped = text:gsub("[&<>{]", function(sign) return ("&#%d;"):format(sign:byte()) end)
  local properties = style and ('<w:rPr><w:rStyle w:val="%s"/></w:rPr>'):format(style) or ""
  return ('<w:r>%s<w:t xml:space="preserve">%s</w:t></w:r>'):format(properties, escaped)
end

local function marker(text)
  return raw(('<w:p><w:pPr><w:pStyle w:val="Marker"/></w:pPr>%s</w:p>'):format(run(text)))
end

local function field(code, result)
  local function sign(kind) return ('<w:r><w:fldChar w:fldCharType="%s"/></w:r>'):format(kind) end
  return sign("begin") .. ('<w:r><w:instrText xml:space="preserve"> %s </w:instrText></w:r>'):format(code)
    .. sign("separate") .. result .. sign("end")
end

local function bookmark_name(entry) return ("_Ref%d"):format(100000 + entry.serial) end

local function bookmark(entry, xml)
  if not entry then return xml end
  local name = bookmark_name(entry)
  local id = name:match("%d+")
  return ('<w:bookmarkStart w:id="%s" w:name="%s"/>%s<w:bookmarkEnd w:id="%s"/>'):format(id, name, xml, id)
end

-- In a chapter with no number, Quarto's Word counts on from the chapter before, unlike its HTML.
local function agreed(number, entry)
  return entry and entry.number:match("^%d+$") or number
end

-- "2.3" as Word counts it: the chapter's number, then a sequence that restarts in each chapter.
local function counted(sequence, number, entry, style)
  local chapter, count = agreed(number, entry):match("^(.-)(%d+)$")
  if not count then return bookmark(entry, run(number, style)) end
  local code = ("SEQ %s \\* ARABIC%s"):format(sequence, count == "1" and " \\r 1" or "")
  return bookmark(entry, run(chapter, style) .. field(code, run(count, style)))
end

function set.exhibit(exhibit)
  if exhibit.kind == "searchable" then return {} end
  return { marker(("exhibit %s %s"):format(exhibit.name, exhibit.alt)) }
end

function set.run_in(title) return { styled("Run In", pandoc.Para(title)) } end
function set.part(title) return styled("Part", pandoc.Para(title)) end
function set.appendices() return {} end

-- `name` is "Figure 2.3", or "(a)" for a part of one.
function set.float(label, entry, name, caption, content)
  local word, number = name:match("^(.*\u{a0})(.+)$")
  local is_table, style = label:match("^tbl%-"), "CaptionLabel"
  local sequence = ({ tbl = "Table", fig = "Figure" })[label:match("^%a+")] or label:match("^%a+")
  local lead = word and run(word, style) .. counted(sequence, number, entry, style) .. run(". ", style)
    or bookmark(entry, run(name .. " "))
  local line = pandoc.Para(pandoc.Inlines({ inline(lead) }) .. caption)
  local blocks = is_table and pandoc.Blocks({ styled("Table Caption", line) }) .. content
    or content .. { styled("Image Caption", line) }
  return entry and blocks or pandoc.Div(blocks, { id = label })
end

-- Without widths, Pandoc makes all columns equal. These follow each column's longest text.
function set.table(element)
  if element.colspecs[1][2] or #element.bodies == 0 then return element end
  local lengths, total = {}, 0
  for _, row in ipairs(element.head.rows .. element.bodies[1].body) do
    for column, cell in ipairs(row.cells) do
      local length = math.min(#pandoc.utils.stringify(cell.contents), WRAPPED_LENGTH) + 4
      lengths[column] = math.max(lengths[column] or 0, length)
    end
  end
  for _, length in ipairs(lengths) do total = total + length end
  element.colspecs = pandoc.List(element.colspecs):map(function(spec, column)
    return { spec[1], (lengths[column] or 0) / total }
  end)
  return element
end

function set.landscape(blocks)
  return pandoc.Blocks({ marker("section portrait") }) .. blocks .. { marker("section landscape") }
end

-- LibreOffice prints an error sign for Word's alignment marks, a sign with nothing before it, a
-- raised star, bare bars, and a sum that starts with a bare bracket. These forms suit both.
function set.math(math)
  local text = math.text:gsub("\\begin{aligned}(.-)\\end{aligned}", function(rows)
    return "\\begin{array}{rlrlrl}" .. rows:gsub("&", "&\\text{\u{200b}}") .. "\\end{array}"
  end)
  text = text:gsub("%^%*", "^{\\text{*}}"):gsub("\\lvert(.-)\\rvert", "|%1|")
  if not text:find("\\[%a]*|") and not math.text:find("{array}") then
    text = text:gsub("|([^|]+)|", function(inside)
      return not inside:gsub("%b{}", ""):gsub("%b()", ""):find("[{}()&]") and "\\left|" .. inside .. "\\right|"
    end)
  end
  math.text = text:gsub("(\\sum_%b{}%s*)(%b())", function(sum, term)
    return sum .. "\\left" .. term:sub(1, -2) .. "\\right)"
  end)
  return math
end

-- A displayed equation cannot share a paragraph with its number, so they share a table's row.
function set.equation(math, label, number, entry)
  if not label then return { pandoc.Para({ math }) } end
  local function cell(width)
    return ('<w:tc><w:tcPr><w:tcW w:w="%d" w:type="dxa"/><w:vAlign w:val="center"/></w:tcPr>'):format(width)
  end
  return {
    raw('<w:tbl><w:tblPr><w:tblW w:w="9360" w:type="dxa"/><w:tblLayout w:type="fixed"/></w:tblPr>'
      .. '<w:tblGrid><w:gridCol w:w="8460"/><w:gridCol w:w="900"/></w:tblGrid>'
      .. "<w:tr><w:trPr><w:cantSplit/></w:trPr>" .. cell(8460)),
    pandoc.Para({ math }),
    raw("</w:tc>" .. cell(900) .. '<w:p><w:pPr><w:jc w:val="right"/></w:pPr>'
      .. run("(") .. counted("Equation", number, entry) .. run(")") .. "</w:p></w:tc></w:tr></w:tbl>"),
  }
end

function set.computed(span) return span.content end

-- A field follows its caption's number when a panel adds a table and updates the fields.
local function reference(link, entry)
  local label, text, name = link.target:sub(2), pandoc.utils.stringify(link), bookmark_name(entry)
  local word, number = text:match("^(.-)([%u%d][%d.]*)$")
  local shown = run(text, "Hyperlink")
  if number and not label:match("^sec%-") then
    local code = "REF " .. name .. " \\h \\* MERGEFORMAT"
    shown = run(word, "Hyperlink") .. field(code, run(agreed(number, entry), "Hyperlink"))
  end
  return inline(('<w:hyperlink w:anchor="%s">%s</w:hyperlink>'):format(name, shown))
end

-- Quarto would put each float in a table's cell, where a long table cannot repeat its header.
local function quartos_float(float, entry)
  local caption = pandoc.utils.blocks_to_inlines(quarto.utils.as_blocks(float.caption_long or {}))
  float.caption_long = pandoc.Plain({})
  quarto.doc.crossref.decorate_caption_with_crossref(float)
  local name = pandoc.utils.stringify(float.caption_long):gsub(" +$", "")
  return set.float(float.identifier, entry, name, caption, quarto.utils.as_blocks(float.content))
end

local function title_page(meta)
  local blocks = pandoc.Blocks({})
  local function add(style, value)
    local is_blocks = pandoc.utils.type(value) == "Blocks"
    if value then
      blocks:insert(pandoc.Div(is_blocks and value or pandoc.Para(value), { ["custom-style"] = style }))
    end
  end
  add("Title", meta.title)
  add("Subtitle", meta.subtitle)
  for _, author in ipairs(meta["by-author"] or {}) do
    add("Author", author.name.literal)
    for _, affiliation in ipairs(author.affiliations or {}) do
      add("Affiliation", affiliation.department)
      add("Affiliation", affiliation.name)
    end
  end
  add("Author", meta.date)
  add("Run In", meta.abstract and (meta.labels and meta.labels.abstract or "Abstract"))
  add("Body Text", meta.abstract)
  add("Body Text", meta.description)
  return blocks .. { marker("contents") }
end

function set.finishing(book)
  return {
    FloatRefTarget = function(float) return quartos_float(float, book.labels[float.identifier]) end,
    Image = function(image)
      image.caption = pandoc.Inlines(image.attributes["fig-alt"] or image.caption)
      local name = book.inner_path(image.src)
      if book.drawing_widths[name] then
        image.src = "_results/render/house/pictures/" .. name .. ".png"
        if not (image.attributes.width or image.attributes.height) then
          image.attributes.width = book.drawing_widths[name]
        end
      end
      return image
    end,
    Link = function(link)
      local entry = link.classes:includes("quarto-xref") and book.labels[link.target:sub(2)]
      return entry and reference(link, entry) or nil
    end,
    Header = function(header)
      local stop = header.content[2] -- Quarto writes "2. Catch".
      if stop and stop.text == ". " then header.content[2] = pandoc.Space() end
      header.content:insert(1, inline(bookmark(book.labels[header.identifier], "")))
      return header
    end,
    Pandoc = function(document)
      document.blocks = pandoc.Blocks({ marker("start") }) .. title_page(document.meta) .. document.blocks
      return document
    end,
  }
end

return set
