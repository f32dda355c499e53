package builtins

import (
	secure "crypto/rand"
	"encoding/hex"
	"math/big"
	"math/rand/v2"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func randomBuiltins() []builtin {
	return []builtin{
		{Usage: "(rand:int N)", Doc: "Returns an integer from 0 up to N, which is left out.", Kinds: "integer -> integer", Fn: randomInteger},
		{
			Usage: "(rand:float)", Doc: "Returns a float from 0 up to 1, which is left out.", Kinds: "-> number",
			Fn: func(m *kit.Kit, _ []value.Value) value.Value { return value.Float(generatorOf(m).Float64()) },
		},
		{Usage: "(rand:pick SEQ)", Doc: "Returns one of the elements, or NIL if there is none.", Kinds: "seq -> any", Fn: randomElement},
		{Usage: "(rand:shuffle SEQ)", Doc: "Returns the elements as a new list, in a random order.", Kinds: "seq -> list", Fn: shuffled},
		{
			Usage: "(rand:seed N)", Doc: "Makes the numbers that follow depend only on the integer N, and returns N.",
			Kinds: "integer -> integer", Fn: seedGenerator,
		},
		{
			Usage: "(rand:token BYTES)", Doc: "Returns so many bytes from the system's secure source, in hex, whatever the seed.",
			Kinds: "integer -> text", Fn: randomToken,
		},
	}
}

// generator is an interpreter's own source of random numbers.
type generator struct{ *rand.Rand }

func generatorOf(m *kit.Kit) *rand.Rand {
	g := kit.State[generator](m)
	if g.Rand == nil {
		g.Rand = rand.New(rand.NewPCG(rand.Uint64(), rand.Uint64()))
	}
	return g.Rand
}

func seedGenerator(m *kit.Kit, args []value.Value) value.Value {
	n := integerArg(m, args[0]).BigInt()
	digits := n.Bytes()
	m.StepBytes(len(digits))
	var seed [32]byte
	for i, b := range digits {
		seed[i%len(seed)] = 31*seed[i%len(seed)] + b
	}
	// ChaCha8 spreads the seed, so that neighbouring seeds give unrelated numbers.
	spread := rand.NewChaCha8(seed)
	kit.State[generator](m).Rand = rand.New(rand.NewPCG(spread.Uint64()+uint64(n.Sign()*len(digits)), spread.Uint64()))
	return args[0]
}

func randomInteger(m *kit.Kit, args []value.Value) value.Value {
	if m.IntArg(args[0]) < 1 {
		panic(m.Expected("an integer of 1 or more", args[0]))
	}
	random := generatorOf(m)
	if args[0].IsInt() {
		return value.Int(random.Int64N(args[0].Int()))
	}
	// Draw as many bits as the limit has until they are below it, which takes two tries at most, on average.
	limit := args[0].BigInt()
	digits := make([]byte, (limit.BitLen()+7)/8)
	for {
		m.Step(len(digits))
		for i := range digits {
			digits[i] = byte(random.Uint32())
		}
		digits[0] >>= 8*len(digits) - limit.BitLen()
		if n := new(big.Int).SetBytes(digits); n.Cmp(limit) < 0 {
			return m.BigInt(n)
		}
	}
}

func randomElement(m *kit.Kit, args []value.Value) value.Value {
	seq := m.SequenceArg(args[0])
	count := length(m, args).Int()
	if count == 0 {
		return value.Nil()
	}
	return nthElement(m, []value.Value{value.Int(generatorOf(m).Int64N(count)), seq})
}

func shuffled(m *kit.Kit, args []value.Value) value.Value {
	items := elementsArg(m, args[0])
	generatorOf(m).Shuffle(len(items), func(i, j int) {
		m.Step(1)
		items[i], items[j] = items[j], items[i]
	})
	return asPartOf(args[0], m.List(items...))
}

func randomToken(m *kit.Kit, args []value.Value) value.Value {
	const maxTokenSize = 1 << 20
	size := m.IntArg(args[0])
	if size < 1 || size > maxTokenSize {
		panic(m.Expected("a number of bytes from 1 to 1048576", args[0]))
	}
	m.StepBytes(3 * size)
	token := make([]byte, size)
	_, _ = secure.Read(token) // It is documented never to fail.
	return m.String(hex.EncodeToString(token))
}
