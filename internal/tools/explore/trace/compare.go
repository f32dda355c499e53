package trace

import "hash/fnv"

// This file pairs the steps of the two runs. Their numbers will not do for
// that, since --compat also evaluates some operands in another order. A step is
// known by its path: the form it belongs to, its place in the source, and how
// often that form has been there before. A frame is known likewise.

// mark is what is compared of a step.
type mark struct {
	key    uint64 // a hash of its path; 0 for the End
	answer uint64 // for a lookup, a hash of the binding that it found
}

const startKey = 1

// landmarks are the marks of a run.
type landmarks struct {
	marks       []mark   // by step
	frameKeys   []uint64 // by frame
	occurrences map[uint64]uint64
}

// keyAt returns the key of the next thing that happens in the current form.
func (r *recorder) keyAt(kind StepKind, at int, name string) uint64 {
	path := mix(mix(mix(r.current().key, hashText(string(kind))), uint64(at)), hashText(name))
	r.occurrences[path]++
	return mix(path, r.occurrences[path])
}

func hashText(text string) uint64 {
	h := fnv.New64a()
	_, _ = h.Write([]byte(text))
	return h.Sum64()
}

// mix hashes two numbers. It multiplies by a large odd number, and folds the high bits down.
func mix(a, b uint64) uint64 {
	const odd = 0x9E3779B97F4A7C15
	h := (a*odd + b + 1) * odd
	return h ^ h>>29
}

// compare pairs the steps of two runs, and lists the first run's lookups that the second answers otherwise.
func compare(lexical, compat []mark) (matches []Match, differences []int) {
	stepOf := make(map[uint64]int, len(compat))
	for step, m := range compat {
		stepOf[m.key] = step
	}
	for step, m := range lexical {
		twin, ok := stepOf[m.key]
		if !ok {
			continue
		}
		if m.answer != compat[twin].answer {
			differences = append(differences, step)
		}
		if n := len(matches) - 1; n >= 0 && matches[n].Lexical+matches[n].Length == step && matches[n].Compat+matches[n].Length == twin {
			matches[n].Length++
		} else {
			matches = append(matches, Match{step, twin, 1})
		}
	}
	return matches, differences
}
