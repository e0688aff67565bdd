package web_test

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/restockd/restock/test/testenv"
)

var screenshots = flag.String("screenshots", "", "a `folder` to save screenshots in")

const patience = 30 * time.Second

var (
	desktop = chromedp.EmulateViewport(1366, 850)
	phone   = chromedp.EmulateViewport(375, 740, chromedp.EmulateMobile, chromedp.EmulateScale(2))
)

// chromium is started by the first test that needs it.
var chromium struct {
	once sync.Once
	ctx  context.Context
	stop context.CancelFunc
	err  error
}

func TestMain(m *testing.M) {
	m.Run()
	if chromium.stop != nil {
		chromium.stop()
	}
}

func startChromium(path string) {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	var allocator context.Context
	allocator, chromium.stop = chromedp.NewExecAllocator(context.Background(), options...)
	chromium.ctx, _ = chromedp.NewContext(allocator)
	chromium.err = chromedp.Do(chromium.ctx)
}

// tab is a page with storage of its own. A script error or a breach of the
// content security policy there fails the test.
type tab struct {
	t   *testing.T
	ctx context.Context
}

func open(t *testing.T, size chromedp.Action[chromedp.Void], url string) tab {
	t.Helper()
	path := testenv.Tool(t, "chromium")
	chromium.once.Do(func() { startChromium(path) })
	must(t, chromium.err)

	ctx, closeTab := chromedp.NewContext(chromium.ctx, chromedp.WithNewBrowserContext())
	var watcher sync.WaitGroup
	t.Cleanup(func() {
		closeTab()
		watcher.Wait()
	})
	messages := chromedp.Console(ctx)
	watcher.Go(func() {
		for message, err := range messages {
			if err == nil && (message.IsException() || message.Type == "error" && message.Source != "network") {
				t.Errorf("the console says: %s", message)
			}
		}
	})
	page := tab{t, ctx}
	page.do(size, chromedp.Navigate(url))
	return page
}

func (p tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	must(p.t, chromedp.Do(ctx, steps...))
}

func evaluate[T any](p tab, format string, args ...any) T {
	p.t.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](fmt.Sprintf(format, args...), chromedp.EvalAwaitPromise))
	must(p.t, err)
	return value
}

func (p tab) click(selector string) {
	p.t.Helper()
	p.do(chromedp.Click(chromedp.CSS(selector)))
}

func (p tab) press(keys string, options ...chromedp.KeyOption) {
	p.t.Helper()
	p.do(chromedp.KeyEvent(keys, options...))
}

// enter types over what a field holds.
func (p tab) enter(selector, keys string) {
	p.t.Helper()
	p.do(chromedp.WaitVisible(chromedp.CSS(selector)))
	evaluate[bool](p, `{ const field = document.querySelector(%q); field.focus(); field.select(); true }`, selector)
	p.press(keys)
}

// text is what a reader sees in an element or a field, on one line.
func (p tab) text(selector string) string {
	p.t.Helper()
	return strings.Join(strings.Fields(evaluate[string](p,
		`{ const e = document.querySelector(%q); !e?.checkVisibility() ? "" : e.matches("input") ? e.value : e.innerText }`, selector)), " ")
}

// see waits until an element shows some text.
func (p tab) see(selector, want string) {
	p.t.Helper()
	for deadline := time.Now().Add(patience); !strings.Contains(p.text(selector), want); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			p.t.Fatalf("%s shows %q, want %q\nthe page: %s", selector, p.text(selector), want, p.text("body"))
		}
	}
}

// tabTo presses Tab until the focus is on an element.
func (p tab) tabTo(selector string) {
	p.t.Helper()
	for range 30 {
		if evaluate[bool](p, `document.activeElement.matches(%q)`, selector) {
			return
		}
		p.press("\t")
	}
	p.t.Fatalf("the Tab key does not reach %s", selector)
}

// look checks that nothing sticks out sideways, and saves a screenshot if asked to.
func (p tab) look(name string) {
	p.t.Helper()
	if excess := evaluate[int](p, `document.documentElement.scrollWidth - document.documentElement.clientWidth`); excess > 0 {
		p.t.Errorf("%s: the page is %d pixels too wide", name, excess)
	}
	if *screenshots != "" {
		picture, err := chromedp.Run(p.ctx, chromedp.FullScreenshot(100))
		must(p.t, err)
		must(p.t, os.WriteFile(filepath.Join(*screenshots, name+".png"), picture, 0o644))
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
