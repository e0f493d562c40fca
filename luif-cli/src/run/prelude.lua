-- What a grammar's Lua finds when it starts, and the way into its functions.
-- `locate` is the handler of errors, and `folders` are those of the grammar's files.
local input, folders, locate = ...

-- A grammar may replace any global.
local error, ipairs, loadfile, select, unpack, xpcall = error, ipairs, loadfile, select, unpack, xpcall
local gsub, sub, open, stdout = string.gsub, string.sub, io.open, io.stdout
local flush = stdout.flush

-- The match that is being handled. Between matches, `lhs` is nil.
local lhs, rule, alternative, precedence, pos, length

local context = {}
for name, accessor in pairs {
  lhs = function () return lhs end,
  rule = function () return rule end,
  alternative = function () return alternative end,
  precedence = function () return precedence end,
  span = function () return pos, length end,
  literal = function () return sub(input, pos, pos + length - 1) end,
  pos = function () return pos end,
  length = function () return length end,
} do
  context[name] = function ()
    if not lhs then error("`luif.context." .. name .. "` can be called only in an action or an event", 2) end
    return accessor()
  end
end

luif = { context = context }
package.loaded["luif"], package.loaded["luif.context"] = luif, context

-- `package.path` cannot name a folder that has `;` or `?` in it.
table.insert(package.loaders, 2, function (name)
  local tried = ""
  for _, folder in ipairs(folders) do
    for _, ending in ipairs { ".lua", "/init.lua" } do
      local path = folder .. gsub(name, "%.", "/") .. ending
      local file = open(path)
      if file then
        file:close()
        local chunk, problem = loadfile(path)
        return chunk or error(problem, 0)
      end
      tried = tried .. "\n\tno file '" .. path .. "'"
    end
  end
  return tried
end)

local function leave(...)
  lhs = nil
  return ...
end

local function call(callee, ...)
  local arguments, count = { ... }, select("#", ...)
  -- As a tail call, this has no line of its own for `error(message, 2)` to blame.
  return xpcall(function () return callee(unpack(arguments, 1, count)) end, locate)
end

local function call_for_match(callee, ...)
  lhs, rule, alternative, precedence, pos, length = ...
  return leave(call(callee, select(7, ...)))
end

return call, call_for_match, function () flush(stdout) end
