// Package browser_test drives the explorer's page in Chromium, as the real
// binary writes and serves it. The browser reaches only that file or that server.
//
// It is a module of its own, so that chromedp is none of mnml's requirements.
// The folder also holds the pinned tools that .ci/page checks the JavaScript with.
package browser_test

import (
	"bufio"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	givenBinary = flag.String("mnml", "", "use this binary, and build none")
	screenshots = flag.String("screenshots", "", "save pictures of the lessons in this folder")
)

// hangGuard ends a test that waits for something which never comes.
const hangGuard = 5 * time.Minute

// All tests share one binary and one browser, which TestMain makes.
var (
	binary  string
	browser context.Context
)

func TestMain(m *testing.M) {
	flag.Parse()
	if err := withBrowser(func() { m.Run() }); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func withBrowser(run func()) error {
	chromium, err := exec.LookPath("chromium")
	if err != nil {
		return err
	}
	folder, err := os.MkdirTemp("", "mnml-page")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	if binary = *givenBinary; binary == "" {
		binary = filepath.Join(folder, "mnml")
		build := exec.Command("go", "build", "-o", binary, ".")
		build.Dir = "../../../.."
		if output, err := build.CombinedOutput(); err != nil {
			return fmt.Errorf("cannot build mnml: %w\n%s", err, output)
		}
	}

	allocator, cancel := chromedp.NewExecAllocator(context.Background(), append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(chromium), chromedp.DisableGPU, chromedp.StartTimeout(hangGuard),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"), // It looks up no name.
	)...)
	defer cancel()
	browser, cancel = chromedp.NewContext(allocator)
	defer cancel()
	if err := chromedp.Do(browser); err != nil {
		return fmt.Errorf("cannot start %s: %w", chromium, err)
	}
	run()
	return nil
}

// written returns the address of the page that mnml writes for a program.
func written(t testing.TB, program string, flags ...string) string {
	source, output := filepath.Join(t.TempDir(), "mine.l"), filepath.Join(t.TempDir(), "page.html")
	require.NoError(t, os.WriteFile(source, []byte(program), 0o600))
	said, err := exec.Command(binary, append(flags, "--explore", "--output", output, source)...).CombinedOutput()
	require.NoError(t, err, "%s", said)
	return "file://" + output
}

// served starts mnml --explore, and returns its address and a function that stops it.
func served(t testing.TB) (address string, stop func()) {
	ctx, cancel := context.WithCancel(t.Context())
	command := exec.CommandContext(ctx, binary, "--explore")
	stdout, err := command.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, command.Start())
	stop = func() {
		cancel()
		_ = command.Wait()
	}
	t.Cleanup(stop)
	line, err := bufio.NewReader(stdout).ReadString('\n')
	require.NoError(t, err)
	return strings.TrimSpace(line), stop
}

// page is a tab. Its test fails if the page throws, or breaks its security policy.
type page struct {
	t   testing.TB
	ctx context.Context
}

func open(t testing.TB, address string) *page {
	ctx, closeTab := chromedp.NewContext(browser)
	require.NoError(t, chromedp.Do(ctx))
	ctx, cancel := context.WithTimeout(ctx, hangGuard)
	messages, done := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(done)
		for message, err := range messages {
			// One test stops its server, and looks at what the page says to that.
			if err == nil && !strings.Contains(message.Text, "ERR_CONNECTION_REFUSED") {
				assert.Fail(t, "the page complains", "%s: %s", message.Type, message.Text)
			}
		}
	}()
	t.Cleanup(func() {
		cancel()
		<-done
		closeTab()
	})
	p := &page{t, ctx}
	p.look(wide, "light")
	p.visit(address)
	return p
}

func (p *page) do(actions ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	require.NoError(p.t, chromedp.Do(p.ctx, actions...))
}

// visit loads an address, also if it differs from the present one only after the #.
func (p *page) visit(address string) {
	p.do(chromedp.Navigate("about:blank"), chromedp.Navigate(address))
	p.await(`"ready" in document.body.dataset`)
}

type size struct{ width, height int64 }

var (
	wide   = size{1280, 800}
	narrow = size{380, 760}
)

func (p *page) look(s size, scheme string) {
	p.do(chromedp.EmulateViewport(s.width, s.height))
	_, err := chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
		Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}},
	})
	require.NoError(p.t, err)
	evaluate[bool](p, `new Promise((done) => requestAnimationFrame(() => done(true)))`)
}

func evaluate[T any](p *page, expression string) T {
	p.t.Helper()
	result, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
	require.NoError(p.t, err)
	return result
}

func (p *page) await(condition string) {
	p.t.Helper()
	evaluate[bool](p, `new Promise((done) => { const look = () => (`+condition+`) ? done(true) : setTimeout(look, 5); look(); })`)
}

func quote(text string) string {
	quoted, _ := json.Marshal(text) // A string always has a JSON form.
	return string(quoted)
}

// each evaluates an expression of e for every visible element that a selector finds.
func (p *page) each(selector, expression string) []string {
	p.t.Helper()
	return evaluate[[]string](p, fmt.Sprintf(
		`[...document.querySelectorAll(%s)].filter((e) => e.checkVisibility()).map((e) => %s)`, quote(selector), expression))
}

func (p *page) text(selector string) string {
	p.t.Helper()
	return strings.Join(p.each(selector, "e.textContent"), "")
}

func (p *page) frames(selector string) []string { return p.each(selector, "e.dataset.frame") }

func (p *page) press(keys string) { p.do(chromedp.KeyEvent(keys)) }

func (p *page) click(selector string) { p.do(chromedp.Click(chromedp.CSS(selector))) }

func (p *page) screenshot(name string) {
	picture, err := chromedp.Run(p.ctx, chromedp.FullScreenshot(100))
	require.NoError(p.t, err)
	require.NoError(p.t, os.WriteFile(filepath.Join(*screenshots, name+".png"), picture, 0o644))
}
