package examples_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/testbin"
)

// runScript runs a program on both evaluators, which must agree.
func runScript(t *testing.T, stdin string, args ...string) testbin.Result {
	t.Helper()
	result := testbin.Run(t, stdin, append([]string{"--strict"}, args...)...)
	assert.Equal(t, result, testbin.Run(t, stdin, append([]string{"--crawl"}, args...)...), "under --crawl")
	return result
}

func printedLines(lines ...string) testbin.Result {
	return testbin.Result{Stdout: strings.Join(lines, "\n") + "\n"}
}

func dataFile(t *testing.T, name string) string {
	text, err := os.ReadFile(filepath.Join("data", name))
	require.NoError(t, err)
	return string(text)
}

func scratchFile(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "input")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// asSaved returns a text as it is, and as other editors and systems save it.
func asSaved(text string) []string {
	windows := "\uFEFF" + strings.ReplaceAll(strings.TrimSpace(text), "\n", "\r\n")
	var wide []byte
	for _, unit := range utf16.Encode([]rune(windows)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	return []string{text, windows, string(wide)}
}

func TestWordFrequencies(t *testing.T) {
	want := printedLines("     11 the", "      5 fox", "      4 crow", "      3 and", "      3 café",
		"      2 cheese", "      2 had", "      1 a", "      1 asleep", "      1 ate")
	for _, text := range asSaved(dataFile(t, "fable.txt")) {
		assert.Equal(t, want, runScript(t, text, "wordfreq.l"))
	}
	assert.Equal(t, testbin.Result{}, runScript(t, "", "wordfreq.l"))

	assert.Equal(t, printedLines("      2 café"), runScript(t, "café cafe\u0301", "wordfreq.l"))

	latin1 := runScript(t, "caf\xe9 caf\xe9", "wordfreq.l")
	assert.Equal(t, "      2 caf\xe9\n", latin1.Stdout)
	assert.Contains(t, latin1.Stderr, "not all UTF-8")
}

func TestAccessLogSummary(t *testing.T) {
	log := dataFile(t, "access.log")
	for _, text := range asSaved(log) {
		assert.Equal(t, printedLines(
			"requests      bytes  path",
			"       4      15360  /",
			"       2       2420  /search",
			"       1        880  /style.css",
			"       1          0  /login",
			"       1        153  /menü",
			"      10      18813  (all)",
		), runScript(t, text, "access-log.l"))
	}
	assert.Equal(t, printedLines(
		"requests      bytes  host",
		"       2        153  203.0.113.99",
		"       3        273  (all)",
	), runScript(t, log, "access-log.l", "--by", "host", "--errors", "--top", "1"))

	damaged := runScript(t, "\nnot a request\n"+log, "access-log.l", "--by", "status")
	assert.Contains(t, damaged.Stdout, "       5      18540  200\n")
	assert.Equal(t, "line 2 is no request, and is left out\n", damaged.Stderr)

	oneLine := runScript(t, strings.ReplaceAll(log, "\n", "\r"), "access-log.l")
	assert.Contains(t, oneLine.Stderr, "line 1 is no request", "it must not count as its first request")
}

func TestAccessLogFlags(t *testing.T) {
	assert.Contains(t, runScript(t, "", "access-log.l", "--help").Stdout, "Usage:")
	for flags, complaint := range map[string]string{
		"--by colour": "colour", "--top many": "many", "--top": "value", "--wide": "--wide", "log": "Usage:",
	} {
		result := runScript(t, "", append([]string{"access-log.l"}, strings.Fields(flags)...)...)
		assert.Equal(t, 2, result.Status, flags)
		assert.Empty(t, result.Stdout, flags)
		assert.Contains(t, result.Stderr, complaint, flags)
	}
}

func TestReshapingJSON(t *testing.T) {
	for _, text := range asSaved(dataFile(t, "orders.json")) {
		assert.JSONEq(t, `[
			{"customer": "The \"Inkwell\"", "orders": 1, "cents": 3750, "unpaid": []},
			{"customer": "Café Süd", "orders": 3, "cents": 1800, "unpaid": [1003, 1004]}
		]`, runScript(t, "", "reshape.l", scratchFile(t, text)).Stdout)
	}
	assert.Equal(t, printedLines("[]"), runScript(t, `{"orders": []}`, "reshape.l"))
	assert.Contains(t, runScript(t, `{"Orders": []}`, "reshape.l").Stderr, `has no "orders"`)

	assert.Contains(t, runScript(t, `{"orders": [{"id": 7}]}`, "reshape.l").Stderr, "order 7 has no customer")

	order := func(item string) string {
		return `{"orders": [{"customer": "Ann", "paid": true, "items": [` + item + `]}]}`
	}
	assert.Contains(t, runScript(t, order(`{"quantity": 2.0, "cents": 5}`), "reshape.l").Stdout, `"cents": 10,`)
	assert.Contains(t, runScript(t, order(`{"quantity": "2", "cents": 5}`), "reshape.l").Stderr,
		`quantity must be a whole number in {"quantity":"2","cents":5}`)

	broken := runScript(t, "", "reshape.l", scratchFile(t, "{\"orders\": [\n{},]}"))
	assert.Equal(t, 1, broken.Status)
	assert.Contains(t, broken.Stderr, "JSON at line 2, column 4")
}

func TestSalesReport(t *testing.T) {
	want := printedLines(
		"region         sales       amount",
		"ÎLE-DE-FRANCE      2      2359.60",
		"SOUTH              2      1225.49",
		"NORTH              3       181.00",
		"(all)              7      3766.09",
	)
	sales := dataFile(t, "sales.csv")
	changed := func(oldAndNew ...string) string { return strings.NewReplacer(oldAndNew...).Replace(sales) }
	for _, text := range append(asSaved(sales),
		"Sales in March;;;;\r;;;;\r"+changed(", ", ", ", ",", ";", "1250.50", "1.250,50 €", "2340.00", "2\u00a0340,00", ".", ",", "\n", "\r"),
		changed("region", " Region", "04,North", "04, north.", "05,Î", "05,I\u0302", "1250.50", `"$1,250.50"`, "19.60", "1.960e+1", "-25.01", "(25.01)"),
	) {
		assert.Equal(t, want, runScript(t, "", "sales-report.l", scratchFile(t, text)), text)
	}
	assert.Equal(t, want, runScript(t, changed("Î", "\xce"), "sales-report.l", "--encoding", "windows-1252"))

	want.Stderr = "a row of totals is left out\n"
	assert.Equal(t, want, runScript(t, sales+"Total,,,886,3766.09\n", "sales-report.l"))

	for text, complaint := range map[string]string{
		changed("Î", "\xce"):                   "line 5: the byte 0xCE is not UTF-8; give the option encoding",
		changed("54.00", "54,00"):              "line 2: the record has a width of 6",
		changed("54.00", "n/a"):                `the amount is no number in {"date":"2025-03-03"`,
		changed("54.00", `"1,250"`):            "1,250 could be 1250 or 1.25",
		changed("54.00", "$54", "78.25", "€7"): "the amounts are in $ and €",
		changed("04,North", "04,"):             "there is no region",
		changed("amount", "price"):             "one column must be named amount",
	} {
		refused := runScript(t, text, "sales-report.l")
		assert.Equal(t, 1, refused.Status, text)
		assert.Empty(t, refused.Stdout, text)
		assert.Contains(t, refused.Stderr, complaint)
	}
}

func TestEditDistance(t *testing.T) {
	for texts, want := range map[[2]string]string{
		{"kitten", "sitting"}: "3", {"flaw", "lawn"}: "2", {"", "abc"}: "3", {"abc", ""}: "3", {"café", "cafe\u0301"}: "0",
	} {
		assert.Equal(t, printedLines(want), runScript(t, "", "edit-distance.l", texts[0], texts[1]), texts)
	}
}

func TestShortestPaths(t *testing.T) {
	for _, text := range asSaved(dataFile(t, "roads.txt")) {
		assert.Equal(t, printedLines(
			"     0.0  Ashby",
			"     7.0  Ashby > Brook",
			"     9.0  Ashby > Cliff",
			"    11.0  Ashby > Cliff > Frémont",
			"    20.0  Ashby > Cliff > Dale",
			"    20.5  Ashby > Cliff > Frémont > Elm",
			"  no way  Gull",
			"  no way  Holm",
		), runScript(t, text, "shortest-paths.l", "Ashby"))
	}
	assert.Contains(t, runScript(t, "a b 1\nb c -1\n", "shortest-paths.l", "a").Stderr, "line 2 is not two towns and a length")
	assert.Contains(t, runScript(t, "a b 1\n", "shortest-paths.l", "z").Stderr, "no road leads from z")
}

func TestObjectsMadeOfClosures(t *testing.T) {
	assert.Equal(t, printedLines(
		`pop a plate              blue`,
		`plates left              2`,
		`the field, in its frame  (green red)`,
		`a third on the tray      "the stack is full"`,
		`an unknown message       "a stack does not understand spin"`,
		`drain both               ((green red) (jug cup))`,
		`pop once more            "the stack is empty"`,
	), runScript(t, "", "objects.l"))
}

func TestLazyStreams(t *testing.T) {
	assert.Equal(t, printedLines(
		"squares (1 4 9 16 25 36 49 64)",
		"primes (2 3 5 7 11 13 17 19 23 29 31 37)",
		"fibonacci (0 1 1 2 3 5 8 13 21 34)",
		"fibonacci-200 280571172992510140037611932413038677189525",
	), runScript(t, "", "streams.l"))
}

func TestTheEvaluatorAgreesWithTheLanguage(t *testing.T) {
	demo := runScript(t, "", "evaluator.l")
	assert.Contains(t, demo.Stdout, "(let ((a . 100)) (add-a 10))\n  => 11\n")
	assert.Contains(t, demo.Stdout, "=> 15511210043330985984000000\n")

	const forms = `'(
		(let ((a . 1) (a . (+ a 1)) ((b _ . c) . '(3 4 5))) (list (closure) a b c))
		(let ((a . 1)) (\ (x) (+ x a)))
		(let ((f . (let ((a . 1)) (\ () a))) (a . 2)) (f))
		(closure (((\ (x y z) x) 1) 2))
		(list ((+ 1) 2) (1 2) "text" (if NIL 1) (prog 1 2) (map (\ (n) (* n n)) '(2 3)))
		(prog (def down (n) (if (= n 0) 'done (down (- n 1)))) (down 500)))`
	want := runScript(t, "", "-e", `(iter (\ (form) (printl (eval form NIL))) `+forms+`)`)
	got := runScript(t, "", "-e", `(load "evaluator.l") (iter (\ (form) (printl (evaluate form NIL))) `+forms+`)`)
	require.Equal(t, 0, want.Status, want.Stderr)
	assert.Equal(t, testbin.Result{Stdout: demo.Stdout + want.Stdout}, got)
}
