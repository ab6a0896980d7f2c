-- The cross-references that Quarto would drop, or word differently in different formats.

local book = ...
local format, stringify = book.format, pandoc.utils.stringify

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

return function(blocks)
  return blocks:walk({ Cite = one_reference_each }):walk({ Cite = section_reference })
end
