package browser_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const counter = `(def counter (n)
  (\ () (<- 'n (+ n 1)) n))
(setq a (counter 0))
(setq b (counter 100))
(prinl (a))
(prinl (b))
(prinl (a))
(setq b 0)`

func TestStepping(t *testing.T) {
	p := open(t, written(t, counter))
	assert.Empty(t, p.each(".served-only", "e.id"))

	p.press(kb.ArrowRight + kb.ArrowRight + kb.ArrowRight + kb.ArrowRight + kb.ArrowLeft)
	assert.Contains(t, p.text("#position"), "Step 4 of")
	assert.Equal(t, "(counter 0)", p.text(".code .marked"))
	p.click(`[data-move=push]:not([data-back])`)
	assert.Contains(t, p.text(".sentence"), "The call of counter pushes F1 on the globals")
	p.press("c")
	assert.Equal(t, `(\ () (<- 'n (+ n 1)) n)`, p.text(".code .marked"))
	assert.Contains(t, p.each("svg .capture", "e.dataset.to"), "F1")

	p.press("l6" + kb.Enter + kb.Escape)
	assert.Equal(t, "(prinl (b))", p.text(".code .marked"))
	assert.Equal(t, "1\n", p.text(".output pre"))
	p.press("a")
	assert.Equal(t, "n in F2 changes from 100 to 101.", p.text(".sentence"))
	assert.Equal(t, []string{"n", "100101"}, p.each("tr.changed > *", "e.textContent"))
	p.press("A")
	assert.Equal(t, "n in F1 changes from 0 to 1.", p.text(".sentence"))

	p.do(chromedp.Focus(chromedp.CSS(`[data-frame=F1] .name`)))
	p.press(kb.Enter + "b")
	assert.Equal(t, "n in F1 changes from 1 to 2.", p.text(".sentence"))
	assert.Equal(t, "name-1-0", evaluate[string](p, `document.activeElement.dataset.key`), "a step keeps the focus")
	p.press("b")
	assert.Equal(t, "There is no later change of n.", p.text("#status"))

	p.press(kb.End)
	assert.Equal(t, "1\n101\n2\n", p.text(".output pre"))
	assert.Equal(t, []string{"F1"}, p.frames(".frame.kept"))
	assert.Contains(t, p.frames(".frame.dead"), "F2")
	p.press("h")
	assert.ElementsMatch(t, []string{"F1", "globals"}, p.frames(".frame"))

	p.click("#slider")
	assert.Regexp(t, "Step 2[78] of 54", p.text("#position"), "a click goes to the middle of the slider")
}

func TestCrawl(t *testing.T) {
	p := open(t, written(t, `(setq x 1) (let ((x . 2)) (let ((y . 3)) x)) (let ((f . (\ () g)) (g . 4)) (f)) nope`))
	crawl := func() []string { return p.each(".crawl li", "e.textContent") }
	p.press("n")
	assert.Equal(t, []string{"F2 not here", "F1 found", "shadows 1 in globals"}, crawl())
	assert.Equal(t, []string{"F1"}, p.frames(".frame:has(tr.found)"))
	assert.Equal(t, []string{"globals"}, p.frames(".frame:has(tr.shadowed)"))
	p.press("nn")
	assert.Equal(t, []string{"F4 not here", "F3 only later", "F3 found, as a later binding"}, crawl())
	p.press("n")
	assert.Equal(t, []string{"globals not here"}, crawl())
	assert.Equal(t, "nope is bound nowhere.", p.text(".sentence"))
}

func TestTwoRules(t *testing.T) {
	const program = `(setq n 100) (def try (f n) (f n)) (prinl (try (\ (x) (+ x n)) 1))`
	p := open(t, written(t, program))
	p.click("#difference")
	assert.Equal(t, []string{"n is 100, from the globals.", "n is 1, from F1."}, p.each(".sentence", "e.textContent"))
	p.press("2")
	assert.Equal(t, "n is 1, from F1.", p.text(".sentence"))
	p.press("3" + kb.End)
	assert.Equal(t, []string{"101\n", "2\n"}, p.each(".output pre", "e.textContent"))

	p.visit(written(t, program, "--compat"))
	p.press(kb.End)
	assert.Equal(t, "2\n", p.text(".output pre"))

	p.visit(written(t, `(list (prin 1) (prin 2))`))
	p.click("#difference")
	assert.Contains(t, p.text("#status"), "finds the same binding. The output differs all the same")
}

// walk presses the right arrow up to the end, or for so many steps. It returns
// the frames that moved or overlapped, the arrows that crossed a frame, and the most frames at one step.
const walk = `((limit) => {
  const faults = new Set(), places = new Map(), slider = document.querySelector("#slider");
  let most = 0;
  for (let steps = 0; steps < limit && slider.value !== slider.max; steps++) {
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true }));
    const pane = document.querySelector(".pane:not([hidden])");
    const boxes = [...pane.querySelectorAll(".frame")].map((e) =>
      ({ name: e.dataset.frame, x: e.offsetLeft, y: e.offsetTop, right: e.offsetLeft + e.offsetWidth, bottom: e.offsetTop + e.offsetHeight }));
    most = Math.max(most, boxes.length);
    for (const a of boxes) {
      if ((places.get(a.name) ?? a).x !== a.x || (places.get(a.name) ?? a).y !== a.y) faults.add(a.name + " moves");
      places.set(a.name, a);
      for (const b of boxes) {
        if (a !== b && a.x < b.right && b.x < a.right && a.y < b.bottom && b.y < a.bottom) faults.add(a.name + " overlaps " + b.name);
      }
    }
    for (const path of steps % 7 === 0 ? pane.querySelectorAll("svg path") : []) {
      for (let along = path.getTotalLength(); along > 0; along -= 20) {
        const { x, y } = path.getPointAtLength(along);
        for (const b of boxes) if (b.x + 3 < x && x < b.right - 3 && b.y + 3 < y && y < b.bottom - 3) faults.add("an arrow crosses " + b.name);
      }
    }
  }
  return { faults: [...faults], most };
})`

type walked struct {
	Faults []string `json:"faults"`
	Most   int      `json:"most"`
}

func (p *page) walk(steps int) walked { return evaluate[walked](p, fmt.Sprintf("%s(%d)", walk, steps)) }

func TestLargeRunsKeepTheirShape(t *testing.T) {
	p := open(t, written(t, "(def down (n) (if (= n 0) (prin 0) (+ 1 (down (- n 1)))))\n(down 3000)"))
	assert.Equal(t, walked{Faults: []string{}, Most: 6}, p.walk(120))
	p.press(kb.End + "P")
	assert.Equal(t, "+ 2,996 frames", p.text("button.pile"))
	assert.Contains(t, p.text(".calls"), "2,997 more calls")
	p.click("button.pile")
	assert.Equal(t, "F3000 call of down n = 1", p.each("#details li", "e.textContent")[0])

	for program, flags := range map[string][]string{
		strings.Repeat("(let ((a . 1)) ", 30) + "a" + strings.Repeat(")", 30):                                  nil,
		`(def ping (n) (pong (- n 1))) (def pong (m) (if (> m 0) (let ((k . m)) ((\ () (ping k)))))) (ping 8)`: {"--compat"},
	} {
		p.visit(written(t, program, flags...))
		result := p.walk(150)
		assert.Empty(t, result.Faults, program)
		assert.Greater(t, result.Most, 9, program)
	}

	p.visit(written(t, `(while T (+ 1 2))`))
	p.press(kb.End)
	assert.Equal(t, "Step 100,000 of 100,000", p.text("#position"))
	assert.Contains(t, p.text("#cut"), "at most 100,000 steps")
}

func TestLongValuesAndCycles(t *testing.T) {
	p := open(t, written(t, `(setq long (range 0 500)) (setq ring (list 1 2)) (conc ring ring) (setq t (table)) (put t 'me t)
		(let (((a b c d e f g h i j) . long)) j)`))
	p.press(kb.End + "N")
	values := p.each("[data-frame=globals] .value", "e.textContent")
	assert.Less(t, len(values[0]), 130)
	assert.Equal(t, []string{"(1 2 . ...)", "<table me: ...>"}, values[1:])
	assert.Equal(t, "j9", p.text("tr.found"), "the row that is found is among those that are shown")
	p.click("[data-frame=globals] .value")
	assert.True(t, strings.HasSuffix(p.text("#details pre"), " 498 499)"))
	p.press(kb.Escape)
	p.click("button.more")
	assert.Len(t, p.each("#details li", "e.textContent"), 10)
}

func TestOddPrograms(t *testing.T) {
	p := open(t, written(t, ""))
	p.press(kb.End)
	assert.Equal(t, "The program ends. Its last value is NIL.", p.text(".sentence"))
	for program, ending := range map[string]string{
		"(prinl 1)\n(let ((a . \"open":                                      "syntax error",
		"(prinl \"\xff\")":                                                  "syntax error",
		"(eval (list 'car (list '/ 1 0)))":                                  "arith error",
		"(def f (a a) (<- 'a ^() (finally (prin a) (quit 3))) (f 1 2)":      "quits with status 3",
		"(catch car (fluid ((b . `(list 1))) (with '((c . 2)) (throw b))))": "last value is 1",
		"(load 'control) (escape out (for ((i . \"😀\")) (out (+ 1))))":      "last value is (+ 1)",
	} {
		p.visit(written(t, program) + "#rule=both")
		assert.Empty(t, p.walk(100).Faults, program)
		assert.Contains(t, p.text("#lexical .sentence"), ending, program)
	}
}

func TestTextStaysText(t *testing.T) {
	const markup = `</script><img src=x onerror=document.title=1><!--`
	const name = `<img/src=x/onerror=document.title=1>`
	program := fmt.Sprintf("# %s\n(def %s (%[2]s) (prinl %[2]s) (error %[2]s))\n(%[2]s \"%[1]s\")", markup, name)
	p := open(t, written(t, program))
	for range 12 {
		p.press(kb.ArrowRight)
		assert.Zero(t, evaluate[int](p, `document.images.length`))
	}
	assert.Equal(t, program, strings.Join(p.each(".code", "e.textContent"), "\n"))
	assert.Equal(t, markup+"\n", p.text(".output pre"))
	assert.Equal(t, name, p.text("[data-frame=F1] .name"))
	assert.Equal(t, "user error: "+markup, p.text(".problem.error"))
	assert.Equal(t, "mine.l · mnml explorer", evaluate[string](p, `document.title`))
}

func TestEditing(t *testing.T) {
	address, stop := served(t)
	p := open(t, address)
	run := func() {
		p.do(chromedp.KeyEvent(kb.Enter, chromedp.KeyModifiers(chromedp.ModifierCtrl)))
		p.await(`document.querySelector("#status").textContent !== "Running…"`)
	}
	const program = "(def f (a b) (list a b))\n(f 1)\n(prnl 2)"
	p.click("#edit")
	evaluate[bool](p, `(document.activeElement.select(), true)`)
	p.press(strings.ReplaceAll(program, "\n", kb.Enter))
	run()
	assert.Equal(t, []string{"2(f 1)", "3(prnl 2)"}, p.each(".problem", "e.previousElementSibling.textContent"))
	assert.Contains(t, p.text(".problem.warning"), "missing b")
	assert.Contains(t, p.text(".problem.error"), "prinl")
	p.click(".problem.error")
	assert.Equal(t, "The program stops: unbound error: prnl is not bound", p.text(".sentence"))

	// Neither a lesson nor a reload loses the edits.
	p.do(chromedp.Focus(chromedp.CSS("#programs")))
	p.press(kb.ArrowUp)
	p.await(`document.querySelector("#name").textContent === "eval.l"`)
	p.visit(address + "#program=edit-1.l")
	assert.Equal(t, program, strings.Join(p.each(".code", "e.textContent"), "\n"))

	// The page that it saves works without the server.
	saved := evaluate[string](p, `new Promise((done) => {
		URL.createObjectURL = (blob) => (done(blob.text()), "");
		HTMLAnchorElement.prototype.click = () => {};
		document.querySelector("#save").click();
	})`)
	stop()
	p.click("#edit")
	run()
	assert.Contains(t, p.text("#status"), "The server does not answer")
	assert.Equal(t, []string{program}, p.each("#text", "e.value"))

	path := filepath.Join(t.TempDir(), "saved.html")
	require.NoError(t, os.WriteFile(path, []byte(saved), 0o600))
	p.visit("file://" + path)
	assert.Equal(t, program, strings.Join(p.each(".code", "e.textContent"), "\n"))
}

// moments are the lessons, each with the keys that lead to a step that shows its point.
var moments = []struct{ lesson, keys string }{
	{"counter", kb.End + "A"},
	{"shared", kb.End + "N"},
	{"shadowing", "n"},
	{"loop", kb.End + "N"},
	{"upward", kb.End + "N"},
	{"downward", "d"},
	{"mutual", "nnn"},
	{"fluid", "aaa"},
	{"with", "aa"},
	{"eval", kb.End + "N"},
}

func TestLessons(t *testing.T) {
	address, _ := served(t)
	p := open(t, address)
	require.Len(t, evaluate[[]string](p, `[...document.querySelectorAll("option")].map((e) => e.text)`), len(moments))
	for _, moment := range moments {
		p.look(wide, "light")
		p.visit(address + "#program=" + moment.lesson + ".l")
		assert.Equal(t, moment.lesson+".l", p.text("#name"))
		for _, rule := range []string{"2", "1"} {
			p.press(rule + kb.Home)
			assert.Empty(t, p.walk(500).Faults, moment.lesson)
			assert.Contains(t, p.text(".sentence"), "The program ends", moment.lesson)
		}
		p.press(kb.Home + moment.keys)
		p.inEveryLook(func(look string) {
			assert.True(t, evaluate[bool](p, `document.documentElement.scrollWidth <= document.documentElement.clientWidth`), moment.lesson, look)
			if *screenshots != "" {
				p.screenshot(moment.lesson + "-" + look)
			}
		})
	}
}

func (p *page) inEveryLook(visit func(look string)) {
	p.look(narrow, "light")
	visit("narrow")
	p.look(wide, "dark")
	visit("dark")
	p.look(wide, "light")
	visit("light")
}

func TestAccessibility(t *testing.T) {
	axe, err := os.ReadFile("node_modules/axe-core/axe.min.js")
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("axe-core is not installed; .ci/page installs it")
	}
	require.NoError(t, err)
	address, _ := served(t)
	p := open(t, address)
	for _, state := range []struct{ address, keys string }{
		{address + "#program=loop.l", kb.End + "A"},
		{address + "#program=downward.l", "d"},
		{address + "#program=shadowing.l", "nnne"},
		{written(t, "(def f (a b) (list a b))\n(f 1)\n(def g (n) (if (> n 0) (+ 1 (g (- n 1))) (car n n)))\n(g 9)"), kb.End},
		{address, "?"},
	} {
		p.visit(state.address)
		evaluate[bool](p, string(axe)+"; true")
		p.press(state.keys)
		p.inEveryLook(func(look string) {
			assert.Empty(t, evaluate[[]string](p, `axe.run({ resultTypes: ["violations"] }).then(({ violations }) =>
				violations.flatMap((v) => v.nodes.map((node) => v.id + " at " + node.target + ": " + node.failureSummary)))`), "%s, %s", state.address, look)
		})
	}
}
