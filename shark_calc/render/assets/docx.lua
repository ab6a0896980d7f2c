-- Word markup for the house filter. Exhibits and page turns stay marked paragraphs until the
-- document is finished (render/word/). Bookmarks are named there as they are here.

local set = {}
local WRAPPED_LENGTH = 40

local function raw(xml) return pandoc.RawBlock("openxml", xml) end
local function inline(xml) return pandoc.RawInline("openxml", xml) end
local function styled(style, block) return pandoc.Div({ block }, { ["custom-style"] = style }) end

local function marker(text)
  return raw(('<w:p><w:pPr><w:pStyle w:val="Marker"/></w:pPr><w:r><w:t>%s</w:t></w:r></w:p>'):format(text))
end

local function run(text, style)
  local escaped = text:gsub("[&<>]", function(sign) return ("&#%d;"):format(sign:byte()) end)
  local properties = style and ('<w:rPr><w:rStyle w:val="%s"/></w:rPr>'):format(style) or ""
  return ('<w:r>%s<w:t xml:space="preserve">%s</w:t></w:r>'):format(properties, escaped)
end

local function field(code, result)
  local function sign(kind) return ('<w:r><w:fldChar w:fldCharType="%s"/></w:r>'):format(kind) end
  return sign("begin") .. ('<w:r><w:instrText xml:space="preserve"> %s </w:instrText></w:r>'):format(code)
    .. sign("separate") .. result .. sign("end")
end

local function bookmark(entry, xml)
  local id = 100000 + entry.serial
  return ('<w:bookmarkStart w:id="%d" w:name="_Ref%d"/>%s<w:bookmarkEnd w:id="%d"/>'):format(id, id, xml, id)
end

-- "2.3" as Word counts it: the chapter's number, then a sequence that restarts in each chapter.
local function counted(word, entry, style)
  local chapter, count = entry.number:match("^(.-)(%d+)$")
  local code = ("SEQ %s \\* ARABIC%s"):format(word, count == "1" and " \\r 1" or "")
  return bookmark(entry, run(chapter, style) .. field(code, run(count, style)))
end

function set.exhibit(exhibit)
  return exhibit.kind == "searchable" and {} or marker("exhibit " .. exhibit.name)
end

function set.float(_, entry, is_table, caption, content)
  local word, style = is_table and "Table" or "Figure", "CaptionLabel"
  local label = run(word .. "\u{a0}", style) .. counted(word, entry, style) .. run(". ", style)
  local line = pandoc.Para(pandoc.Inlines({ inline(label) }) .. caption)
  if is_table then return pandoc.Blocks({ styled("Table Caption", line) }) .. content end
  return content .. { styled("Image Caption", line) }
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
function set.equation(math, label, entry)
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
      .. run("(") .. counted("Equation", entry) .. run(")") .. "</w:p></w:tc></w:tr></w:tbl>"),
  }
end

function set.reference(label, entry, number_only)
  local name = ("_Ref%d"):format(100000 + entry.serial)
  local word = number_only and "" or entry.text:sub(1, #entry.text - #entry.number)
  local number = run(entry.number, "Hyperlink")
  -- A field follows its caption's number when a panel adds a table and updates the fields.
  if not label:match("^sec%-") then number = field("REF " .. name .. " \\h \\* MERGEFORMAT", number) end
  return inline(('<w:hyperlink w:anchor="%s">%s</w:hyperlink>'):format(name, run(word, "Hyperlink") .. number))
end

function set.computed(span) return span.content end

function set.heading(header, number, appendix, entry)
  local shown = number == "" and "" or run((appendix and "Appendix " or "") .. number .. "\u{2002}")
  header.content:insert(1, inline(entry and bookmark(entry, shown) or shown))
  header.identifier, header.classes = "", { "unnumbered" }
  return header
end

return set
