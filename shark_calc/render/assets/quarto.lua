-- Under Quarto: turns its document back into the chapters as they were written.
-- Returns the positions in the book of the document's first and last chapters.

local function read(path)
  local file = io.open(path, "rb")
  if not file then return nil end
  local content = file:read("a")
  file:close()
  return content
end

-- Quarto executes a chapter anew for each format, unless it finds that format's result frozen.
local function share_result(name)
  local folder = quarto.project.directory .. "/_freeze/" .. name:gsub("%.qmd$", "/execute-results/")
  local result = read(folder .. "html.json")
  if not result or result:find("figure-html", 1, true) or result:find("{=html}", 1, true) then
    return
  end
  for _, other in ipairs({ "typ.json", "docx.json" }) do
    if not read(folder .. other) then
      local file = assert(io.open(folder .. other, "wb"))
      assert(file:write(result))
      assert(file:close())
    end
  end
end

-- A web page's heading has become its title, behind "1" or "Appendix A —".
local function heading(title, chapter)
  local words = pandoc.Inlines(title):walk({
    Span = function(span)
      if span.classes:includes("chapter-number") then return {} end
      if span.classes:includes("chapter-title") or span.classes:includes("quarto-section-identifier") then
        return span.content
      end
    end,
  })
  if chapter.number ~= "" then
    local lead
    repeat lead = words:remove(1) until not lead or lead.text == (chapter.appendix and "—" or "\u{a0}")
    words:remove(1)
  end
  return pandoc.Header(1, words, { chapter.label, chapter.number == "" and { "unnumbered" } or {} })
end

return function(document, book, format)
  document.blocks = document.blocks:walk({
    Div = function(div)
      local added = div.classes:includes("quarto-book-part") or div.identifier:match("^quarto%-")
      return added and {} or nil
    end,
  })
  -- The title page is set from book.json, as plain text. Quarto would read these as Markdown.
  local title = document.meta.title
  for _, key in ipairs({ "title", "subtitle", "title-prefix", "description", "book", "website" }) do
    document.meta[key] = nil
  end
  document.meta.pagetitle = "Draft"
  if format ~= "html" then return 1, #book.chapters end
  document.meta.title = "Draft" -- Quarto's index of labels needs one. The template drops it.
  local name = pandoc.path.make_relative(quarto.doc.input_file, quarto.project.directory):gsub("\\", "/")
  local chapter, position = pandoc.List(book.chapters):find_if(function(c) return c.name == name end)
  if position > 1 then document.blocks:insert(1, heading(title, chapter)) end
  share_result(name)
  return position, position
end
