-- Puts each exhibit in its marker's place, and gives every picture alt text.

local book, set = ...
local format, stringify = book.format, pandoc.utils.stringify

-- Quarto knows a cell's tables only as Pandoc's, so ours need help with their captions.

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

return { caption_tables = caption_tables, place = function(blocks) return with_exhibits(blocks, "", "") end }
