//go:build pictures

package web_test

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/restockd/restock/test/testenv"
)

// demo starts "restock demo", and returns its page's address.
func demo(t *testing.T) string {
	t.Helper()
	binary := os.Getenv("RESTOCK_BINARY")
	if binary == "" || *screenshots == "" {
		t.Fatal(`run this through "make pictures"`)
	}
	cmd := exec.CommandContext(t.Context(), binary, "demo", "--listen", "127.0.0.1:0", "--http-listen", "127.0.0.1:0")
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	stderr, err := cmd.StderrPipe()
	must(t, err)
	must(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() })
	for lines := bufio.NewScanner(stderr); lines.Scan(); {
		if address := regexp.MustCompile(`http://[\d.:]+`).FindString(lines.Text()); address != "" {
			return address
		}
	}
	t.Fatal("the demo named no page")
	return ""
}

// TestPictures makes the screenshots of the two guides, from the demo's synthetic fleet.
func TestPictures(t *testing.T) {
	url := demo(t)
	driver := open(t, phone, url+"/#/drive/gas-north")
	driver.see(step, "Leave with")
	driver.save("driver-load")
	driver.tap("Done", "As usual")
	driver.see(outbox, "All sent")
	driver.save("driver-stop")
	for turn := ""; !strings.HasPrefix(turn, "Reload"); turn = driver.text(".step h2") {
		before := driver.text(".step h2")
		driver.tap("As usual", "Done")
		driver.until("the next step", func() bool { return driver.text(".step h2") != before })
	}
	driver.see(outbox, "All sent")
	driver.save("driver-reload")
	driver.tap("More")
	driver.save("driver-more")

	desk := open(t, chromedp.EmulateViewport(1280, 760), url+"/#/today/gas-south")
	desk.see("tbody", "Serve")
	desk.see(".panel .map", "D")
	desk.save("desk-today")
	desk.tap("Results")
	desk.see("main", "By route")
	desk.save("desk-results")
	desk.tap("Routes", "Gas bottles, south", "Edit")
	desk.see("h1", "Edit")
	desk.see(".map", "D")
	desk.save("desk-edit")

	examples := filepath.Join(testenv.Root(t), "examples", "import")
	desk.tap("Import")
	desk.upload("[aria-label=Stops]", filepath.Join(examples, "stops.csv"))
	desk.see(".upload", "stops.csv")
	desk.upload("[aria-label='Past visits']", filepath.Join(examples, "visits.csv"))
	desk.see(".upload", "visits.csv")
	desk.tap("Next")
	desk.enter("unit", "kg")
	desk.enter("capacity", "1000")
	desk.see(".notice.good", "Found")
	desk.save("desk-columns")
	desk.tap("Next")
	desk.see(".saving", "Following restock")
	desk.do(chromedp.EmulateViewport(1280, 440))
	desk.save("desk-saving")
}
