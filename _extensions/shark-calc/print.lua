-- A printed page has no tabs and no margin to write in, and our tables need its whole width.

local book, set = ...
local SMALLEST_UPRIGHT_PT, TEXT_WIDTH_PT = 7.5, 468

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
    if div.attributes[key] and (book.format == "docx" or holds_table(div)) then div.attributes[key] = nil end
  end
  return out_of_margin(div)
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

local function adapt(blocks)
  return blocks:walk({ Div = part, Table = turned_if_wide, RawInline = line_break })
    :walk({ Div = for_print, Span = out_of_margin, Image = out_of_margin })
end

return { adapt = adapt, turn_pages = turn_pages }
