package main

import "strings"

// The twins are written for Lua 5.4, so that it is timed at its best. LuaJIT and gopher-lua read
// Lua 5.1, which lacks two operators. A twin has those in parentheses, as (a // b) and (a ~ b).

const xorInOldLua = `local xor = bit and bit.bxor or function(a, b)
  local sum, place = 0, 1
  while a > 0 or b > 0 do
    sum, place, a, b = sum + (a + b) % 2 * place, place * 2, math.floor(a / 2), math.floor(b / 2)
  end
  return sum
end
`

// forOldLua rewrites the two operators as calls.
func forOldLua(source string) string {
	if strings.Contains(source, " ~ ") {
		source = xorInOldLua + asCalls(source, " ~ ", "xor", ", ")
	}
	return "local floor = math.floor\n" + asCalls(source, " // ", "floor", " / ")
}

// asCalls replaces each use of an operator, and puts the name of a function before the parenthesis that encloses it.
func asCalls(source, operator, function, replacement string) string {
	for {
		before, after, found := strings.Cut(source, operator)
		if !found {
			return source
		}
		open := len(before)
		for depth := 1; depth > 0 && open > 0; {
			switch open--; before[open] {
			case '(':
				depth--
			case ')':
				depth++
			}
		}
		source = before[:open] + function + before[open:] + replacement + after
	}
}
