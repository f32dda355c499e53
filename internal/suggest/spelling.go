// Package suggest guesses which name a person meant: by its spelling, or by
// what the name means in other languages. It works on strings alone.
package suggest

import (
	"cmp"
	"strings"
	"unicode/utf8"
)

// maxSuggested bounds the work: nobody types a longer name.
const maxSuggested = 100

// Spelling returns the candidate that name is most likely a misspelling of, or
// "" if none is close. The order of the candidates makes no difference.
func Spelling(name string, candidates []string) string {
	best, _ := Closest(name, candidates)
	return best
}

// Closest is Spelling, and also gives the number of edits between the two.
func Closest(name string, candidates []string) (best string, distance int) {
	typed := fold(name)
	if len(typed) > maxSuggested {
		return "", 0
	}
	limit := min(max(len(typed)/3, 1), 3)
	for _, candidate := range candidates {
		if candidate == name || len(candidate) > 4*maxSuggested {
			continue
		}
		if apart := utf8.RuneCountInString(candidate) - len(typed); apart > limit || -apart > limit {
			continue
		}
		d := edits(typed, fold(candidate))
		if d > limit || d > 0 && tooShort(name, candidate) {
			continue
		}
		if best == "" || cmp.Or(d-distance, likeness(name, best)-likeness(name, candidate), cmp.Compare(candidate, best)) < 0 {
			best, distance = candidate, d
		}
	}
	return best, distance
}

// tooShort rules out the guesses that one edit always allows between tiny names.
func tooShort(name, candidate string) bool {
	length := utf8.RuneCountInString(name)
	return length < 2 || length == 2 && strings.Trim(name, candidate) != ""
}

// fold drops the differences that cost nothing: case, and _ for -.
func fold(name string) []rune {
	return []rune(strings.ReplaceAll(strings.ToLower(name), "_", "-"))
}

// likeness breaks ties: typing slips keep most of a name's letters, and its start.
func likeness(name, candidate string) int {
	score := 0
	for _, c := range name {
		if strings.ContainsRune(candidate, c) {
			score += 2 * maxSuggested
		}
	}
	for i := 0; i < min(len(name), len(candidate)) && name[i] == candidate[i]; i++ {
		score++
	}
	return score
}

// edits counts the insertions, deletions, replacements and swaps of neighbours between a and b.
func edits(a, b []rune) int {
	older, previous, current := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range previous {
		previous[j] = j
	}
	for i := range a {
		current[0] = i + 1
		for j := range b {
			replace := previous[j]
			if a[i] != b[j] {
				replace++
			}
			current[j+1] = min(replace, previous[j+1]+1, current[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				current[j+1] = min(current[j+1], older[j-1]+1)
			}
		}
		older, previous, current = previous, current, older
	}
	return previous[len(b)]
}
