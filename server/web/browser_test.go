package web_test

import (
	"context"
	"fmt"
	"os"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/restockd/restock/test/testenv"
)

const patience = 30 * time.Second

var (
	desktop = chromedp.EmulateViewport(1366, 800)
	phone   = chromedp.EmulateViewport(360, 640, chromedp.EmulateMobile, chromedp.EmulateScale(2))
)

// chromium is started by the first test that needs it.
var chromium struct {
	once sync.Once
	ctx  context.Context
	stop context.CancelFunc
	err  error
}

func TestMain(m *testing.M) {
	// The app begins a new day at midnight, so the tests live where it is noon. These zones count westwards.
	west := time.Now().UTC().Hour() - 12
	time.Local = time.FixedZone(fmt.Sprintf("Etc/GMT%+d", west), -west*60*60)
	m.Run()
	if chromium.stop != nil {
		chromium.stop()
	}
}

func startChromium(path string) {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Env("TZ="+time.Local.String()))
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
	must(t, chromedp.Do(ctx))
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

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
