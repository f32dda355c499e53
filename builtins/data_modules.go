package builtins

import (
	"math"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

// dataModules are the modules with prefixed names that make and reshape data.
// The names that start with table:, text:, math: and json: stand with the plain ones of their subject.
func dataModules() []module {
	return []module{
		{name: "vec", about: "Growable arrays, which get, put and len take too.", builtins: in(vectorBuiltins())},
		{name: "heap", about: "Priority queues.", builtins: in(heapBuiltins())},
		{name: "seq", about: "Summing, ordering, grouping and slicing.", builtins: in(seqBuiltins())},
		{name: "csv", about: "Tables of text, as spreadsheets save them.", builtins: in(csvBuiltins())},
		{name: "bit", about: "The bits of integers of any size, as two's complement.", builtins: in(bitBuiltins())},
		{name: "rand", about: "Random numbers, from a generator for each interpreter.", builtins: in(randomBuiltins())},
		{name: "hex", about: "Bytes as hex digits.", builtins: in(hexBuiltins())},
		{name: "base64", about: "Bytes as base64.", builtins: in(base64Builtins())},
		{name: "bytes", about: "Bytes as integers.", builtins: in(bytesBuiltins())},
	}
}

func dataGlobals() []global {
	return []global{{"math:pi", "The float nearest to pi.", func(*kit.Kit) value.Value { return value.Float(math.Pi) }}}
}
