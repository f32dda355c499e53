// Command command times the line mode against gawk, and the formatter against the checker.
// Run it from the top of the repository:
//
//	go run ./bench/command [-rounds N] [lines] [fmt]
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/mnml/mnml/bench/internal/measure"
)

// bench is one run of the command.
type bench struct {
	out           io.Writer
	rounds        int
	scratch, mnml string
}

func main() {
	b := &bench{out: os.Stdout}
	flag.IntVar(&b.rounds, "rounds", 9, "how often each program is run")
	flag.Parse()
	if err := b.run(flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) run(parts []string) (err error) {
	if b.rounds < 1 {
		return errors.New("-rounds must be at least 1")
	}
	if b.scratch, err = os.MkdirTemp("", "mnml-bench"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	if b.mnml, err = measure.Build("github.com/mnml/mnml", b.scratch, "mnml"); err != nil {
		return err
	}
	if len(parts) == 0 {
		parts = []string{"lines", "fmt"}
	}
	_, _ = fmt.Fprintf(b.out, "| Median of %d rounds | second, s | first / second |\n|---|---|---|\n", b.rounds)
	for _, part := range parts {
		switch part {
		case "lines":
			err = b.lineMode(1_000_000)
		case "fmt":
			err = b.formatter(5_000)
		default:
			err = fmt.Errorf("there is no part %q: choose from lines and fmt", part)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// job is a command, and what it must print.
type job struct {
	command []string
	answer  string
}

func (b *bench) compare(title string, first, second job) error {
	series := measure.InTurns(b.rounds, measure.Job{Command: first.command}, measure.Job{Command: second.command})
	if err := errors.Join(series[0].Check(first.answer), series[1].Check(second.answer)); err != nil {
		return fmt.Errorf("%s: %w", title, err)
	}
	base := series[1].Seconds()
	_, err := fmt.Fprintf(b.out, "| %s | %.2g | %v |\n", title, base.Median(), series[0].Seconds().Over(base))
	return err
}

func (b *bench) save(name, text string) (string, error) {
	path := filepath.Join(b.scratch, name)
	return path, os.WriteFile(path, []byte(text), 0o600)
}

// lineMode sums a field of a table of sales, in which it is the second of five, and the last.
func (b *bench) lineMode(lines int) error {
	if _, err := exec.LookPath("gawk"); err != nil {
		return fmt.Errorf("the line mode is compared with gawk: %w", err)
	}
	var text strings.Builder
	var counts, cents, large int
	for i := range lines {
		count, price := 1+i*7%40, 50+i*7919%9000
		fmt.Fprintf(&text, "item%d %d 2026-%02d-%02d shop%d %d\n", i%5003, count, 1+i%12, 1+i%28, i%17, price)
		if counts, cents = counts+count, cents+price; count > 30 {
			large++
		}
	}
	spaced, err := b.save("sales.txt", text.String())
	if err != nil {
		return err
	}
	commas, err := b.save("sales.csv", strings.ReplaceAll(text.String(), " ", ","))
	if err != nil {
		return err
	}
	for _, row := range []struct {
		title, lisp, awk string
		input            []string
		answer           int
	}{
		{"sum of field 2 of 5", "(setq n (+ n (num (nth 1 fields))))", "{ n += $2 }", []string{spaced}, counts},
		{"sum of field 5 of 5", "(setq n (+ n (num (nth 4 fields))))", "{ n += $5 }", []string{spaced}, cents},
		{"the same with `-F ,`", "(setq n (+ n (num (nth 4 fields))))", "{ n += $5 }", []string{"-F", ",", commas}, cents},
		{
			"a count, with a pattern", "(let (((_ count) . fields)) (when (> (num count) 30) (setq n (+ n 1))))",
			"$2 > 30 { n++ }", []string{spaced}, large,
		},
		{"a count of all fields", "(setq n (+ n (len fields)))", "{ n += NF }", []string{spaced}, 5 * lines},
	} {
		flags, file, answer := row.input[:len(row.input)-1], row.input[len(row.input)-1], strconv.Itoa(row.answer)
		ours := slices.Concat([]string{b.mnml, "-e", "(setq n 0)", "-n", row.lisp, "-p", "n"}, row.input)
		theirs := slices.Concat([]string{"gawk"}, flags, []string{row.awk + " END { print n }", file})
		if err := b.compare("`-n` and gawk: "+row.title, job{ours, answer}, job{theirs, answer}); err != nil {
			return err
		}
	}
	return nil
}

// definition is ten lines of source as the formatter lays them out.
const definition = `# Sums the prices above a limit, for order number N.
(def total-N (orders limit)
  "Returns the sum, and how many were left out."
  (let ((dear . (filter (\ ((_ . price)) (> price limit)) orders))
        (sum . (foldl + 0 (map cdr dear))))  # in cents
    (if dear
      (list sum
            (- (len orders) (len dear)))
      '(0 none))))

`

// formatter times source that has lost its indentation.
func (b *bench) formatter(lines int) error {
	var jobs []job
	for _, size := range []int{lines, 10 * lines} {
		var tidy, flat strings.Builder
		for i := range size / strings.Count(definition, "\n") {
			tidy.WriteString(strings.ReplaceAll(definition, "N", strconv.Itoa(i)))
		}
		for line := range strings.Lines(tidy.String()) {
			flat.WriteString(strings.TrimLeft(line, " "))
		}
		path, err := b.save(fmt.Sprintf("lines%d.l", size), flat.String())
		if err != nil {
			return err
		}
		jobs = append(jobs, job{[]string{b.mnml, "--fmt", path}, strings.TrimSpace(tidy.String())})
	}
	check := job{command: []string{b.mnml, "--check", jobs[0].command[2]}}
	return errors.Join(
		b.compare(fmt.Sprintf("`--fmt` and `--check`, on %d lines", lines), jobs[0], check),
		b.compare(fmt.Sprintf("`--fmt` on %d lines, and on %d", 10*lines, lines), jobs[1], jobs[0]))
}
