-- Exercises Lua's tables, strings, closures, coroutines, errors and collector.

local function tree(depth)
  if depth == 0 then return {} end
  return { tree(depth - 1), tree(depth - 1) }
end

local function size(node)
  return node[1] and 1 + size(node[1]) + size(node[2]) or 1
end

for depth = 4, 12, 4 do print("tree", depth, size(tree(depth))) end

local counts, words = {}, {}
for word in string.rep("the quick brown fox jumps over the lazy dog ", 200):gmatch("%a+") do
  counts[word:upper()] = (counts[word:upper()] or 0) + 1
end
for word, count in pairs(counts) do words[#words + 1] = ("%s=%d"):format(word, count) end
table.sort(words)
print(table.concat(words, " "))

local function squares(limit)
  return coroutine.wrap(function()
    for i = 1, limit do coroutine.yield(i * i) end
  end)
end

local total = 0
for round = 1, 50 do
  for square in squares(round) do total = total + square end
end
print("squares", total)

local caught = 0
for i = 1, 500 do
  local ok, problem = pcall(function()
    if i % 3 == 0 then error({ code = i }) end
    return assert(load("return " .. i .. " * 2"))()
  end)
  caught = caught + (ok and problem or -problem.code)
end
print("errors", caught)

local finalised, weak = 0, setmetatable({}, { __mode = "v" })
for i = 1, 100 do
  weak[i] = setmetatable({}, { __gc = function() finalised = finalised + 1 end })
end
collectgarbage()
collectgarbage()
print("collected", finalised, next(weak))
