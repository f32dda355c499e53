package main

import (
	"context"
	"strings"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/parse"
)

// newLua makes the smallest state that gopher-lua allows, without its library.
// It has no budget for steps, and its limit on memory ends the process, so it gets only the deadline.
func newLua(ctx context.Context, guarded bool) *lua.LState {
	state := lua.NewState(lua.Options{SkipOpenLibs: true, CallStackSize: 8, RegistrySize: 128})
	if guarded {
		state.SetContext(ctx)
	}
	return state
}

// callLua makes a protected call, since the other two also return their errors.
func callLua(state *lua.LState, fn lua.LValue, args ...lua.LValue) int {
	state.Push(fn)
	for _, arg := range args {
		state.Push(arg)
	}
	check(state.PCall(len(args), 1, nil))
	result := state.ToInt(-1)
	state.Pop(1)
	return result
}

func luaNew(ctx context.Context, guarded bool) work {
	return func() int {
		state := newLua(ctx, guarded)
		return callLua(state, must(state.LoadString("return 1 + 2")))
	}
}

func luaCall(ctx context.Context, guarded bool) work {
	state := newLua(ctx, guarded)
	check(state.DoString("function add(a, b) return a + b end"))
	fn := state.GetGlobal("add")
	return func() int {
		a, b := numbers()
		return callLua(state, fn, lua.LNumber(a), lua.LNumber(b))
	}
}

func luaCallback(ctx context.Context, guarded bool) work {
	state := newLua(ctx, guarded)
	state.Register("add", func(state *lua.LState) int {
		state.Push(lua.LNumber(add(state.CheckInt(1), state.CheckInt(2))))
		return 1
	})
	check(state.DoString(`
		function sum()
			local add, total = add, 0
			for i = 0, 999 do total = add(total, i) end
			return total
		end`))
	fn := state.GetGlobal("sum")
	return func() int { return callLua(state, fn) }
}

func luaStruct(ctx context.Context, guarded bool) work {
	state := newLua(ctx, guarded)
	orderType, itemsType, itemType := state.NewTable(), state.NewTable(), state.NewTable()
	define := func(table *lua.LTable, event string, result func(self any) lua.LValue) {
		table.RawSetString(event, state.NewFunction(func(state *lua.LState) int {
			state.Push(result(state.CheckUserData(1).Value))
			return 1
		}))
	}
	define(orderType, "__index", func(self any) lua.LValue {
		if state.CheckString(2) == "Items" {
			return &lua.LUserData{Value: self, Metatable: itemsType}
		}
		return lua.LNil
	})
	define(itemsType, "__len", func(self any) lua.LValue { return lua.LNumber(len(self.(*order).Items)) })
	define(itemsType, "__index", func(self any) lua.LValue {
		return &lua.LUserData{Value: &self.(*order).Items[state.CheckInt(2)-1], Metatable: itemType}
	})
	define(itemType, "__index", func(self any) lua.LValue {
		switch state.CheckString(2) {
		case "Price":
			return lua.LNumber(self.(*item).Price)
		case "Quantity":
			return lua.LNumber(self.(*item).Quantity)
		}
		return lua.LNil
	})
	check(state.DoString(`
		function total(order)
			local items, sum = order.Items, 0
			for i = 1, #items do
				local item = items[i]
				sum = sum + item.Price * item.Quantity
			end
			return sum
		end`))
	fn, next := state.GetGlobal("total"), orders()
	return func() int { return callLua(state, fn, &lua.LUserData{Value: next(), Metatable: orderType}) }
}

func luaRequest(ctx context.Context, guarded bool) work {
	script := fortyFunctions(
		"function rule@(cents, count) if count > @ then return cents - count * @ else return cents + cents end end",
		"function price(cents, count) return rule3(cents, count) + rule17(cents, count) + rule38(cents, count) + 20 * count end")
	compiled := must(lua.Compile(must(parse.Parse(strings.NewReader(script), "rules")), "rules"))
	return func() int {
		state := newLua(ctx, guarded)
		callLua(state, state.NewFunctionFromProto(compiled))
		a, b := numbers()
		return callLua(state, state.GetGlobal("price"), lua.LNumber(a), lua.LNumber(b))
	}
}
