package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/mnml/mnml/bench/internal/measure"
)

// program is generated source, with what it must print.
type program struct {
	source string
	answer int
}

// shapes shows how time depends on the shape and the size of a program.
func (b *bench) shapes() error {
	b.table("Time of one program as a multiple of another's", "", "second, s", "first / second")
	for _, pair := range []struct {
		title         string
		first, second program
	}{
		{"a captured name 50 frames up, and 1", capturedAt(50), capturedAt(1)},
		{"`for` over a range, and the same `while`", summing("(for ((i . (range 0 %d))) %s)"), summing("(let ((i . 0)) (while (< i %d) %s (<- 'i (+ i 1))))")},
		{"200,000 forms of source, and 20,000", manyForms(200_000), manyForms(20_000)},
		{"a list of 5,000,000, and 500,000", longList(5_000_000), longList(500_000)},
		{"500,000 globals, and 50,000", manyGlobals(500_000), manyGlobals(50_000)},
	} {
		if err := b.comparePrograms(pair.title, pair.first, pair.second); err != nil {
			return err
		}
	}
	return b.startUp()
}

func (b *bench) comparePrograms(title string, programs ...program) error {
	var jobs []measure.Job
	var answers []string
	for i, p := range programs {
		file := filepath.Join(b.scratch, fmt.Sprintf("program%d.l", i))
		if err := os.WriteFile(file, []byte(p.source), 0o600); err != nil {
			return err
		}
		jobs, answers = append(jobs, measure.Job{Command: []string{b.mnml, file}}), append(answers, strconv.Itoa(p.answer))
	}
	return b.ratioRow(title, measure.InTurns(b.rounds, jobs...), answers...)
}

func (b *bench) ratioRow(title string, series []measure.Series, answers ...string) error {
	for i, s := range series {
		if err := s.Check(answers[i]); err != nil {
			return fmt.Errorf("%s: %w", title, err)
		}
	}
	base := series[1].Seconds()
	b.row(title, fmt.Sprintf("%.2g", base.Median()), series[0].Seconds().Over(base).String())
	return nil
}

func (b *bench) startUp() error {
	const runsPerRound = 100
	empty, err := measure.Build(module+"/bench/internal/empty", b.scratch, "empty")
	if err != nil {
		return err
	}
	jobs := []measure.Job{{Command: []string{b.mnml, "-e", "1"}}, {Command: []string{empty}}}
	return b.ratioRow("`mnml -e 1`, and an empty Go program", measure.InTurns(b.rounds*runsPerRound, jobs...), "", "")
}

// capturedAt calls a function that reads a name so many frames above its own.
func capturedAt(distance int) program {
	const calls = 20_000_000
	var source strings.Builder
	source.WriteString("(def make (far)")
	for i := 1; i < distance; i++ {
		fmt.Fprintf(&source, " (let ((n%d . %d))", i, i)
	}
	source.WriteString(` (\ (x) (+ x far))` + strings.Repeat(")", distance))
	fmt.Fprintf(&source, "(def go (f i sum) (if (= i 0) sum (go f (- i 1) (f sum)))) (prinl (go (make 3) %d 0))", calls)
	return program{source.String(), 3 * calls}
}

// summing adds up numbers in a loop, which is given as a format for its bound and its body.
func summing(loop string) program {
	const count = 50_000_000
	loop = fmt.Sprintf(loop, count, "(<- 'sum (+ sum i))")
	return program{"(load 'control) (let ((sum . 0)) " + loop + " (prinl sum))", count * (count - 1) / 2}
}

func manyForms(count int) program {
	const form = `(setq sum (let ((a . 1) (add . (\ (x) (+ x a)))) (if (< sum 0) "never" (add sum))))` + "\n"
	return program{"(setq sum 0)\n" + strings.Repeat(form, count) + "(prinl sum)", count}
}

func longList(length int) program {
	const source = `(let ((items . (range 0 %d)))
	  (prinl (len (filter (\ (x) (= (%% x 2) 0)) (append (rev items) (map (+ 1) items))))))`
	return program{fmt.Sprintf(source, length), length}
}

func manyGlobals(count int) program {
	var source strings.Builder
	source.WriteString("(setq g0 0)\n")
	for i := 1; i <= count; i++ {
		fmt.Fprintf(&source, "(setq g%d (+ g%d 1))\n", i, i-1)
	}
	fmt.Fprintf(&source, "(prinl g%d)", count)
	return program{source.String(), count}
}
