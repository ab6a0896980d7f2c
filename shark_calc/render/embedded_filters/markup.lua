-- The markup that Quarto would write, by format, for crossref.lua.

local html, typst, docx = {}, {}, {}

local function between(format, opening, inlines, closing)
  local function raw(text) return pandoc.RawInline(format, text) end
  return pandoc.Plain(pandoc.Inlines({ raw(opening) }) .. inlines .. { raw(closing) })
end

local function around(format, opening, blocks, closing)
  return pandoc.Blocks({ pandoc.RawBlock(format, opening) }) .. blocks .. { pandoc.RawBlock(format, closing) }
end

local function unchanged(element) return element end
local function nothing() return {} end

html.picture, html.part, html.appendices = unchanged, nothing, nothing -- The contents show parts.

function html.float(label, _, name, caption, content)
  local opening = ('<figcaption id="caption-%s"><b>%s.</b> '):format(html.escape(label), name)
  local line = pandoc.Blocks({ between("html", opening, caption, "</figcaption>") })
  local blocks = label:match("^tbl%-") and line .. content or content .. line
  return around("html", ('<figure id="%s">'):format(html.escape(label)), blocks, "</figure>")
end

function html.unnumbered_figure(caption, content)
  local line = between("html", "<figcaption>", caption, "</figcaption>")
  return around("html", "<figure>", content .. { line }, "</figure>")
end

function html.callout(kind, title, blocks)
  blocks:insert(1, between("html", '<p class="callout-title">', title, "</p>"))
  return pandoc.Div(blocks, { class = "callout callout-" .. kind })
end

function html.heading(header, number)
  local opening = ('<h%d id="%s">'):format(header.level, html.escape(header.identifier))
    .. (number ~= "" and ('<span class="number">%s</span> '):format(number) or "")
  return between("html", opening, header.content, ("</h%d>"):format(header.level))
end

-- Quarto's colours for each kind of callout: its rule, and its ground.
local COLOURS = {
  note = { "#0758E5", "#dae6fb" },
  tip = { "#00A047", "#ccf1e3" },
  important = { "#CC1914", "#f7dddc" },
  warning = { "#EB9113", "#fcefdc" },
  caution = { "#FC5300", "#ffe5d0" },
}

-- Pandoc would leave out the alt text. A bare size is in pixels.
function typst.picture(image)
  local options = ""
  for _, side in ipairs({ "width", "height" }) do
    local size, unit = (image.attributes[side] or ""):match("^([%d.]+)([%a%%]*)$")
    if unit == "" or unit == "px" then size, unit = size * 0.75, "pt" end
    options = options .. (size and (", %s: %s%s"):format(side, size, unit) or "")
  end
  local path = image.src:gsub("%%(%x%x)", function(code) return string.char(tonumber(code, 16)) end)
  local alt = pandoc.utils.stringify(image.caption)
  return pandoc.RawInline("typst", ("#box(image(%s, alt: %s%s));"):format(typst.quoted(path), typst.quoted(alt), options))
end

local function typst_figure(caption, content, options, label)
  local closing = between("typst", "], " .. options .. "[", caption, "]))" .. label)
  return pandoc.Blocks({ pandoc.RawBlock("typst", "#figure([") }) .. content .. { closing }
end

function typst.float(label, _, name, caption, content)
  local kind = label:sub(1, 3)
  local options = ('kind: "quarto-float-%s", supplement: "%s", caption: figure.caption(position: %s, ')
    :format(kind, name:match("^%a+"), kind == "tbl" and "top" or "bottom")
  return typst_figure(caption, content, options, (" #label(%s)"):format(typst.quoted(label)))
end

function typst.unnumbered_figure(caption, content)
  return typst_figure(caption, content, "kind: image, caption: figure.caption(", "")
end

function typst.callout(kind, title, blocks)
  local opening = ('#callout(icon_color: rgb("%s"), background_color: rgb("%s"), title: ['):format(table.unpack(COLOURS[kind]))
  return pandoc.Blocks({ between("typst", opening, title, "], body: [") }) .. blocks .. { pandoc.RawBlock("typst", "])") }
end

function typst.heading(header, number)
  if number == "" then header.classes:insert("unnumbered") end
  return header
end

local function styled(style, blocks) return pandoc.Div(blocks, { ["custom-style"] = style }) end

function docx.picture(image)
  image.src = image.src:sub(2)
  return image
end

function docx.unnumbered_figure(caption, content)
  return content .. { styled("Image Caption", pandoc.Para(caption)) }
end

function docx.callout(_, title, blocks)
  return styled("Callout", pandoc.Blocks({ pandoc.Para({ pandoc.Strong(title) }) }) .. blocks)
end

function docx.heading(header, number)
  if number ~= "" then header.content = pandoc.Inlines({ pandoc.Str(number), pandoc.Space() }) .. header.content end
  return header
end

return { html = html, typst = typst, docx = docx }
