package conform

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/mnml/mnml/internal/cases"
)

// tally is how the cases of a rule fared.
type tally struct {
	passed, failed, skipped int
	// departed counts those that passed with a result for compat that is not the language's own.
	departed int
}

// report writes verdicts as they arrive, plainly or in the Test Anything Protocol.
type report struct {
	out   *bufio.Writer // It keeps the first error for Flush.
	tap   bool
	count int
}

// Report runs all cases, and writes each failure and then a line for each rule. It reports whether none failed.
// A run in which every case is skipped is an error, as it has shown nothing.
func (r *Runner) Report(ctx context.Context, rules []Rule, tap bool, out io.Writer) (passed bool, err error) {
	p := &report{out: bufio.NewWriter(out), tap: tap}
	if tap {
		p.printf("TAP version 13\n")
	}
	tallies := make([]tally, len(rules))
	var total tally
	for i, rule := range rules {
		for _, c := range rule.Cases {
			v, err := r.Run(ctx, c)
			if err != nil {
				return false, p.bailOut(err)
			}
			departs := r.Compat && c.Want != "" && c.Want != c.Compat
			tallies[i].add(v, departs)
			total.add(v, departs)
			if err := p.verdict(rule.Name, c, v); err != nil {
				return false, err
			}
		}
	}
	if total.passed+total.failed == 0 {
		return false, p.bailOut(fmt.Errorf("no case was run: the first is skipped because %s", r.whySkip(rules[0].Cases[0])))
	}
	p.table(rules, tallies, total)
	return total.failed == 0, p.out.Flush()
}

func (t *tally) add(v Verdict, departs bool) {
	switch {
	case v.Skipped != "":
		t.skipped++
	case len(v.Mismatches) > 0:
		t.failed++
	default:
		if t.passed++; departs {
			t.departed++
		}
	}
}

func (t *tally) String() string {
	conclusion := "holds"
	switch {
	case t.failed > 0:
		conclusion = "FAILS"
	case t.departed > 0:
		conclusion = fmt.Sprintf("compat departs from it in %d", t.departed)
	case t.passed == 0:
		conclusion = "not tested"
	}
	return fmt.Sprintf("%6d\t%6d\t%7d\t%s", t.passed, t.failed, t.skipped, conclusion)
}

func (p *report) printf(format string, args ...any) { _, _ = fmt.Fprintf(p.out, format, args...) }

// remark writes a line that TAP takes for a comment.
func (p *report) remark(line string) {
	if p.tap {
		line = "# " + line
	}
	p.printf("%s\n", line)
}

func (p *report) verdict(rule string, c cases.Case, v Verdict) error {
	if p.count++; p.tap {
		result, directive := "ok", ""
		if len(v.Mismatches) > 0 {
			result = "not ok"
		} else if v.Skipped != "" {
			directive = " # SKIP " + v.Skipped
		}
		// A bare # in a title would start a directive, which can turn a failure into a pass.
		title := strings.NewReplacer(`\`, `\\`, "#", `\#`).Replace(oneLine(rule + ": " + c.Title))
		p.printf("%s %d - %s%s\n", result, p.count, title, directive)
	}
	if len(v.Mismatches) > 0 {
		p.remark(fmt.Sprintf("%s:%d: %s", oneLine(c.File), c.Line, oneLine(c.Title)))
		for _, m := range v.Mismatches {
			p.remark("  wanted: " + oneLine(m.Wanted))
			p.remark("  actual: " + oneLine(m.Actual))
		}
	}
	return p.out.Flush()
}

func (p *report) table(rules []Rule, tallies []tally, total tally) {
	var table strings.Builder
	columns := tabwriter.NewWriter(&table, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintln(columns, "rule\tpassed\tfailed\tskipped\t")
	for i, rule := range rules {
		_, _ = fmt.Fprintf(columns, "%s\t%v\n", oneLine(rule.Name), &tallies[i])
	}
	_, _ = fmt.Fprintf(columns, "all\t%6d\t%6d\t%7d\t\n", total.passed, total.failed, total.skipped)
	_ = columns.Flush() // A strings.Builder cannot fail.
	if total.failed > 0 && !p.tap {
		p.printf("\n")
	}
	for line := range strings.Lines(table.String()) {
		p.remark(strings.TrimRight(line, " \n"))
	}
	if p.tap {
		p.printf("1..%d\n", p.count)
	}
}

func (p *report) bailOut(err error) error {
	if p.tap {
		p.printf("Bail out! %s\n", oneLine(err.Error()))
	}
	return errors.Join(err, p.out.Flush())
}

// maxShown is how many bytes of a title or a result are shown.
const maxShown = 1000

// oneLine cuts a text short, and escapes what would end the line or steer a terminal.
func oneLine(text string) string {
	var line strings.Builder
	for i, c := range text {
		switch {
		case i >= maxShown:
			return line.String() + "..."
		case unicode.IsControl(c) || unicode.Is(unicode.Bidi_Control, c):
			line.WriteString(strings.Trim(strconv.QuoteRuneToASCII(c), "'"))
		default:
			line.WriteRune(c)
		}
	}
	return line.String()
}
