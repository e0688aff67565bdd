package web_test

import (
	"image"
	"image/png"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/chromedp/chromedp"
	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/server"
)

func TestTwoPeopleEditOneRoute(t *testing.T) {
	s := serve(t)
	s.put("town", crates)
	ann, bob := open(t, desktop, s.url+"/#/edit/town"), open(t, desktop, s.url+"/#/edit/town")
	ann.enter("capacity", "24")
	ann.tap("Edit Bakery")
	ann.enter("delivery:", "7")
	ann.look("desk-edit-stop")
	ann.tap("OK")
	bob.tap("Remove Clinic", "Add a stop")
	bob.enter("Name", "Florist")
	bob.enter("Position", "52.04, 5.03")
	bob.enter("delivery:", "3")
	bob.tap("OK", "Move Florist up")
	ann.tap("Save")
	ann.see(".figure-row", "24 crates")

	bob.see(".notice", "Someone else has just changed this route")
	bob.look("desk-edit")
	bob.tap("Save")
	bob.see("dialog", "You changed different things")
	if s.route("town").Customers[2].Name != "Clinic" {
		t.Fatal("the second save went through unasked")
	}
	bob.tap("Keep both")
	ann.see("table", "2 Bakery 7 2 3 Florist 3 – 4 Diner")
	if route := s.route("town"); route.Capacity != 24 || route.Customers[1].ToNext != nil || route.Customers[0].GetToNext() != 3 {
		t.Errorf("a change is lost, or a leg is kept that no longer holds: %v", route)
	}

	ann.tap("Edit")
	bob.tap("Edit")
	bob.enter("capacity", "30")
	ann.enter("capacity", "26")
	ann.tap("Save")
	ann.see(".figure-row", "26 crates")
	bob.tap("Save")
	bob.see("dialog", "You both changed the capacity")
	bob.look("desk-conflict")
	bob.tap("Discard mine")
	bob.see(".figure-row", "26 crates")
}

func TestDispatcherCopiesDownloadsAndDeletes(t *testing.T) {
	s := serve(t)
	s.put(oddID, crates)
	page := open(t, desktop, s.url+"/#/routes/"+url.PathEscape(oddID))
	page.see("table", markup+" 8 3")
	page.see(".map", "1 2 3 4")
	evaluate[bool](page, `document.querySelector(".pin").dispatchEvent(new MouseEvent("mouseover", {bubbles: true}))`)
	page.see(".leaflet-tooltip", markup)
	page.look("desk-route")

	evaluate[bool](page, `URL.createObjectURL = (file) => { window.downloaded = file; return "#"; }, HTMLAnchorElement.prototype.click = () => {}, true`)
	page.tap("Download", "Copy", "Make the copy")
	page.see("h1", "Town round (copy)")
	original, file := s.route(oddID), writeFile(t, "town.json", evaluate[string](page, `downloaded.text()`))

	page.tap("Routes")
	page.see("tbody", "20 crates")
	page.look("desk-routes")
	page.upload("main", file)
	page.see(".notice", "exists already")
	page.tap("Town round", "Delete", "Delete the route")
	page.until("one route to remain", func() bool { return page.text("h1") == "Routes" && page.count("tbody tr") == 1 })
	page.upload("main", writeFile(t, "bad.yaml", strings.Replace(crates, "{fixed: 6}", "{}", 1)))
	page.see(".notice", "Stop 2, delivery")
	page.look("desk-bad-file")
	page.upload("main", file)
	page.see("table", "Bakery")
	if again := s.route(oddID); !proto.Equal(again, original) {
		t.Errorf("the downloaded file holds %v\nwant %v", again, original)
	}

	page.tap("Map")
	page.until("both rounds on the map", func() bool { return page.count(".map .pin") == 9 })
	page.look("desk-map")
	if outside := evaluate[[]string](page, `performance.getEntriesByType("resource").map((r) => r.name).filter((name) => !name.startsWith(location.origin))`); len(outside) > 0 {
		t.Errorf("the page asked for %q", outside)
	}
}

func TestMapShowsTheOperatorsTiles(t *testing.T) {
	var asked atomic.Value
	tiles := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		asked.Store(r.URL.Path)
		_ = png.Encode(w, image.NewAlpha(image.Rect(0, 0, 256, 256)))
	}))
	t.Cleanup(tiles.Close)
	s := serve(t, func(_ *site, cfg *server.Config) {
		cfg.TileURL, cfg.TileCredit = tiles.URL+"/{z}/{x}/{y}.png", "<b>Our tiles</b>"
	})
	s.put("town", crates)
	page := open(t, phone, s.url+"/#/map")
	page.see(".credit", "<b>Our tiles</b>")
	page.do(chromedp.WaitReady(chromedp.CSS(".leaflet-tile-loaded")))
	if path, _ := asked.Load().(string); strings.Count(path, "/") != 3 || strings.Contains(path, "{") {
		t.Errorf("the tile server was asked for %q", path)
	}
	page.look("desk-map-phone")
}
