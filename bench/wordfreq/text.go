package main

import (
	"bufio"
	"io"
	"math/rand/v2"
	"strings"
)

const (
	vocabularySize = 50_000
	lineWidth      = 72
)

// writeText writes about size bytes of prose-like lines, the same for each seed.
// Words follow Zipf's law, as they do in real text.
func writeText(to io.Writer, size int, seed uint64) error {
	random := rand.New(rand.NewPCG(seed, seed))
	words := vocabulary(random)
	ranks := rand.NewZipf(random, 1.05, 2, vocabularySize-1)
	out := bufio.NewWriter(to)
	for written := 0; written < size; {
		var line strings.Builder
		for line.Len() < lineWidth {
			word := words[ranks.Uint64()]
			switch random.IntN(16) {
			case 0:
				word = strings.ToUpper(word[:1]) + word[1:]
			case 1:
				word += ","
			case 2:
				word += "."
			}
			line.WriteString(word + " ")
		}
		n, err := out.WriteString(strings.TrimSpace(line.String()) + "\n")
		if err != nil {
			return err
		}
		written += n
	}
	return out.Flush()
}

// vocabulary makes the frequent words short. A word in fifty has an accent,
// never on its first letter, whose case Lua could not change.
func vocabulary(random *rand.Rand) []string {
	words := make([]string, vocabularySize)
	for rank := range words {
		letters := make([]rune, 2+random.IntN(min(2+rank/20, 9)))
		for i := range letters {
			letters[i] = 'a' + random.Int32N(26)
		}
		if random.IntN(50) == 0 {
			letters[1] = 'é'
		}
		words[rank] = string(letters)
	}
	return words
}
