-- Turns what pandoc.tex marks up into paragraphs whose style names say what they are; tmmcalc/note/word finishes them.

os.setlocale("C")  -- or patterns would take the bytes of Cyrillic for letters and spaces

local function styled(name, inlines)
  return pandoc.Div({ pandoc.Para(inlines) }, { ["custom-style"] = name })
end

local function inlines_of(arg)
  return pandoc.utils.blocks_to_inlines(arg.content)
end

-- Brackets become Word's own delimiters; one whose mate is on another line of the formula goes through as text.
local function paired(tex)
  local kept = {}
  local function keep(piece)
    kept[#kept + 1] = piece
    return "\3" .. #kept .. "\4"
  end
  tex = tex:gsub("\\text%b{}", keep):gsub("\\left[%[(]", keep):gsub("\\right[%])]", keep):gsub("\\sqrt%b[]", keep)
  local function pair(group)
    return keep("\\left" .. group:sub(1, 1)) .. group:sub(2, -2):gsub("%b()", pair) .. keep("\\right" .. group:sub(-1))
  end
  tex = tex:gsub("%b()", pair):gsub("%b[]", pair):gsub("[()%[%]]", "\\text{%0}")
  return (tex:gsub("\3(%d+)\4", function(index) return kept[tonumber(index)] end))
end

-- LibreOffice takes a sign with nothing on one side of it for a broken formula, so such signs go through as text.
local function math_source(tex)
  local signs = { ["\\times"] = "×", ["-"] = "−" }
  local function as_text(sign) return "\\text{" .. (signs[sign] or sign) .. "}" end
  tex = tex:gsub("(%d){,}(%d)", "%1.%2")  -- one number; it gets its comma back afterwards
  tex = tex:gsub("^%s*{} ?([-+=/]) ", function(sign) return as_text(sign) .. " " end)
  tex = tex:gsub("^%s*{} ?(\\times) ", function(sign) return as_text(sign) .. " " end)
  tex = tex:gsub(" ([-+=/]) {}%s*$", function(sign) return " " .. as_text(sign) end)
  tex = tex:gsub(" (\\times) {}%s*$", function(sign) return " " .. as_text(sign) end)
  tex = tex:gsub("^%s*{}", ""):gsub("%^{%*}", "^{\\text{*}}")
  tex = tex:gsub("\\left|", "\1"):gsub("\\right|", "\2"):gsub("|([^|]*)|", "\1%1\2")
  return paired((tex:gsub("\1", "\\left|"):gsub("\2", "\\right|")))
end

local inlines = {
  Math = function(math)
    local number, unit = math.text:gsub("{,}", ","):match("^(%-?[%d,]+)(.*)$")
    unit = unit and (unit == "" and "" or unit:gsub("^\\ ", "\u{a0}"):gsub("\\text{([^{}]*)}", "%1"))
    if math.mathtype == "InlineMath" and unit and not unit:match("[%w\\^_{ ]") then
      return pandoc.Str(number:gsub("-", "−") .. unit)  -- a bare quantity is text, as a person would type it
    elseif math.mathtype == "InlineMath" then
      math.text = math_source(math.text)
    end
    return math
  end,
  Image = function(image)
    return pandoc.Image({}, (image.src:gsub("%.pdf$", ".png")))
  end,
  Link = function(link)
    local argument = tonumber(pandoc.utils.stringify(link.content))
    if link.target == "tmm:blank" then
      return pandoc.Str(("_"):rep(math.floor(argument / 2.5)))
    elseif link.target == "tmm:symbol" then
      return pandoc.Str(utf8.char(argument))
    end
    return pandoc.RawInline("openxml", '<w:fldSimple w:instr="NUMPAGES"><w:r><w:t>0</w:t></w:r></w:fldSimple>')
  end,
}

-- Punctuation after an equation goes into it, or a line could begin with a comma.
function inlines.Inlines(items)
  for index, item in ipairs(items) do
    local before = items[index - 1]
    if item.t == "Str" and before and before.t == "Math" and item.text:match("^[,.;:)]+$") then
      before.text, item.text = before.text .. "\\text{" .. item.text .. "}", ""
    end
  end
  return items
end

local commands = {}

function commands.fill()
  return { styled("tmm-fill", { pandoc.Str("\u{a0}") }) }
end

function commands.appendix(args)
  local lines = pandoc.Inlines({})
  for index, arg in ipairs(args) do
    if #inlines_of(arg) > 0 then
      lines:extend(index > 1 and { pandoc.LineBreak() } or {})
      lines:extend(inlines_of(arg))
    end
  end
  return { styled("tmm-part", lines) }
end

function commands.formula(args)
  local blocks, number = pandoc.List(), pandoc.utils.stringify(args[1])
  for line in (args[2].content[1].content[1].text .. "\\\\"):gmatch("(.-)\\\\") do
    blocks:insert(styled("tmm-formula-line", { pandoc.Math("DisplayMath", math_source(line)) }))
  end
  blocks[#blocks].attributes["custom-style"] = "tmm-formula"
  if number ~= "" then
    blocks:insert(styled("tmm-number", { pandoc.Str("(" .. number .. ")") }))
  end
  return blocks
end

function commands.figure(args)
  return { styled("tmm-figure", inlines_of(args[1])), styled("tmm-figure-caption", inlines_of(args[2])) }
end

function commands.table(args)
  local aligns, widths, rows = pandoc.List(), pandoc.List(), pandoc.List()
  for align, width in pandoc.utils.stringify(args[3]):gmatch("([CL])([%d.]+)") do
    aligns:insert(align == "C" and pandoc.AlignCenter or pandoc.AlignLeft)
    widths:insert(tonumber(width) / 175)
  end
  local grid = args[4].content:find_if(function(block) return block.t == "Table" end)
  for _, row in ipairs(grid.head.rows .. grid.bodies[1].body) do
    local cells = pandoc.List()
    for index = 1, #aligns do
      cells:insert({ pandoc.Plain(pandoc.utils.blocks_to_inlines(row.cells[index].contents)) })
    end
    rows:insert(cells)
  end
  local head, caption = rows:remove(1), inlines_of(args[1])
  local table = pandoc.utils.from_simple_table(pandoc.SimpleTable({}, aligns, widths, head, rows))
  return #caption > 0 and { styled("tmm-table-caption", caption), table } or { table }
end

local function command(block)
  return block and block.t == "Div" and block.classes[1]:match("^tmm%-(.*)")
end

local function body(document)
  local written = pandoc.List()
  for index, block in ipairs(document.blocks) do
    local name = command(block)
    if commands[name] then
      written:extend(commands[name](block.content))
    elseif name then
      written:insert(styled("tmm-" .. name, inlines_of(block.content[1])))
    else
      local leads = command(document.blocks[index + 1]) == "formula"
      written:insert(styled(leads and "tmm-lead" or "tmm-text", pandoc.utils.blocks_to_inlines({ block })))
    end
  end
  return pandoc.Pandoc(written)
end

return { inlines, { Pandoc = body } }
