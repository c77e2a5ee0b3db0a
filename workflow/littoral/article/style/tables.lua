-- Shares the page's width among a table's columns by what they hold, as a browser does.
-- pandoc would share it by the dashes under the header.

local LINE = 105 -- characters in a line of a table
local PADDING = 3
local LINE_OF_NUMBERS = 118 -- Digits and marks are narrower than letters.
local LABEL = 18 -- characters, after which the label of a printed row wraps
local SIZE = 9 -- points: the type of a table in article.typ
local SMALLEST = 6.5

local function measure(cell)
  local text = pandoc.utils.stringify(cell.contents)
  local longest_word = 0
  for word in text:gmatch("[^ ]+") do
    longest_word = math.max(longest_word, utf8.len(word))
  end
  return longest_word + PADDING, utf8.len(text) + PADDING
end

-- A column's longest word, its longest cell, and how much more than that word its cells hold.
local function demands(rows, column)
  local least, most, total = 0, 0, 0
  for _, row in ipairs(rows) do
    local word, whole = measure(row.cells[column])
    least = math.max(least, word)
    most = math.max(most, whole)
    total = total + whole
  end
  local typical = 0.8 * total / #rows + 0.2 * most
  return { least = least, most = most, more = math.max(typical - least, 0.01) }
end

local function is_ours(row)
  return pandoc.utils.stringify(row.cells[1].contents) == "ours"
end

-- In a crowded table, a printed row's label takes the room of the word "ours" below it.
-- That also keeps the two rows on one page.
local function join_labels(rows)
  for number = 2, #rows do
    local above = rows[number - 1].cells[1]
    if is_ours(rows[number]) and pandoc.utils.stringify(above.contents) ~= "printed" then
      above.row_span = 2
      rows[number].cells:remove(1)
    end
  end
end

-- Sets a crowded printed table in type so small that no number is parted from its marks.
-- Returns nothing if that would take less than the smallest type.
local function shrunk(tbl, columns, all)
  local label = math.max(columns[1].least, math.min(columns[1].most, LABEL))
  local needed = all.most - columns[1].most + label
  local size = math.min(SIZE, SIZE * LINE_OF_NUMBERS / needed)
  if size < SMALLEST then
    return nil
  end
  for column, spec in ipairs(tbl.colspecs) do
    tbl.colspecs[column] = { spec[1], (column == 1 and label or columns[column].most) / needed }
  end
  local start = pandoc.RawBlock("typst", string.format("#[#show table: set text(%.1fpt)", size))
  return { start, tbl, pandoc.RawBlock("typst", "]") }
end

function Table(tbl)
  local rows = tbl.head.rows .. tbl.bodies[1].body
  local columns, all = {}, { least = 0, most = 0, more = 0 }
  for column = 1, #tbl.colspecs do
    columns[column] = demands(rows, column)
    for key, value in pairs(columns[column]) do
      all[key] = all[key] + value
    end
  end
  local spare = math.max(LINE - all.least, 0)
  for column, spec in ipairs(tbl.colspecs) do
    local width = nil -- as wide as its content
    if all.most > LINE then
      local own = columns[column]
      width = (own.least + spare * own.more / all.more) / (all.least + spare)
    end
    local alignment = spec[1] == pandoc.AlignDefault and pandoc.AlignLeft or spec[1]
    tbl.colspecs[column] = { alignment, width }
  end
  if FORMAT == "typst" and all.most > LINE then
    local is_printed = rows:find_if(is_ours)
    join_labels(tbl.bodies[1].body)
    return is_printed and shrunk(tbl, columns, all) or tbl
  end
  return tbl
end

-- Word gives a table's text the style of a tight list, and we make that style small.
local function loosen(list)
  if FORMAT == "docx" then
    return list:walk({ Plain = function(plain) return pandoc.Para(plain.content) end })
  end
end

BulletList = loosen
OrderedList = loosen
