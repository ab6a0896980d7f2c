-- What the package has found out about the book, and what every filter needs.

local root = quarto and quarto.project.directory or "."

local function read_json(path)
  local file = assert(io.open(root .. "/" .. path, "rb"))
  local value = pandoc.json.decode(file:read("a"), false)
  file:close()
  return value
end

local book = read_json("_results/render/house/book.json")
book.format = FORMAT:match("^html") or FORMAT:match("^typst") or FORMAT
book.NUMBERED_LEVELS = 3

function book.exhibit(name)
  local exhibit = read_json("_freeze/exhibits/" .. name .. ".json")
  exhibit.name = name
  return exhibit
end

function book.fail(message)
  io.stderr:write("house: " .. message .. "\n")
  os.exit(1)
end

-- A path from the project's root, with no "." or ".." in it.
function book.inner_path(path)
  local parts = {}
  for part in path:gmatch("[^/\\]+") do
    if part == ".." then table.remove(parts) elseif part ~= "." then table.insert(parts, part) end
  end
  return table.concat(parts, "/")
end

-- `@Fig-catch` begins a sentence.
function book.label_of(citation)
  return (citation.id:gsub("^%u", string.lower))
end

-- About how wide a table that is written in Markdown is, with each column at its longest word.
function book.least_width_em(written)
  local rows, longest, total = pandoc.List(written.head.rows), {}, 0
  for _, body in ipairs(written.bodies) do rows = rows .. body.body end
  for _, row in ipairs(rows) do
    for column, cell in ipairs(row.cells) do
      for word in pandoc.utils.stringify(cell.contents):gmatch("[^%s/-]+") do
        longest[column] = math.max(longest[column] or 0, pandoc.text.len(word))
      end
    end
  end
  for _, letters in pairs(longest) do total = total + 0.53 * letters + 1 end
  return total
end

function book.is_float(label)
  return label:match("^fig%-") or label:match("^tbl%-")
end

return book
