package web_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// sheets makes 12 stops around a depot, in a poor order, and 30 days of visits whose amounts
// are under a header that no guess would read.
func sheets() (stops, visits string) {
	stops, visits = "Customer no,Name,Latitude,Longitude\ndepot,Yard,52,5\n", "Date,Customer no,Waage 2\n"
	for i := range 12 {
		name, angle := fmt.Sprint("Shop ", i), float64(i*5)*math.Pi/6
		if i == 0 {
			name = `"` + strings.ReplaceAll(markup, `"`, `""`) + `"`
		}
		stops += fmt.Sprintf("c%d,%s,%.4f,%.4f\n", i, name, 52+0.03*math.Sin(angle), 5.04+0.05*math.Cos(angle))
	}
	random := rand.New(rand.NewPCG(1, 2))
	for day := range 30 {
		for i := range 12 {
			visits += fmt.Sprintf("%s,c%d,%d\n", time.Now().AddDate(0, 0, day-31).Format(time.DateOnly), i, 2+random.IntN(7))
		}
	}
	return stops, visits
}

func TestFromASpreadsheetToResults(t *testing.T) {
	s := serve(t)
	stops, visits := sheets()
	page := open(t, desktop, s.url)
	page.see("main", "No routes yet")
	page.tap("Import a spreadsheet")
	page.see("main", "MB in all")
	page.upload("[aria-label=Stops]", writeFile(t, "huge.csv", strings.Repeat("x", 17<<20)))
	page.see(".notice", "the limit is 16 MB")

	page.upload("[aria-label=Stops]", writeFile(t, "shops.csv", strings.Replace(stops, "Shop 1,52.0150", "Shop 1,north", 1)))
	page.see(".upload", "shops.csv")
	page.upload("[aria-label='Past visits']", writeFile(t, "visits.csv", visits))
	page.see(".upload", "visits.csv")
	page.look("setup-files")
	page.tap("Next")
	page.enter("capacity", "20")
	page.enter("unit", "crates")
	page.see(".notice.error", "shops.csv, row 4, column C")
	page.see(".wrong", "north")
	page.look("setup-error")

	page.tap("Back", "Remove shops.csv")
	page.upload("[aria-label=Stops]", writeFile(t, "shops.csv", stops))
	page.tap("Next")
	page.choose("Column Waage 2 of visits.csv", "Delivery")
	page.see(".notice.good", "Found 12 stops in 1 route")
	page.see(".preview", markup)
	page.look("setup-columns")

	page.tap("Next")
	page.see(".saving", "Following restock")
	page.look("setup-saving")

	page.tap("Next")
	page.enter("vehicles", "2")
	page.enter("maxLoad", "10")
	page.tap("Plan the rounds")
	page.see(".notice.error", "need 7 vehicles or more")
	page.look("setup-limits")
	page.enter("maxLoad", "36")
	page.tap("Plan the rounds")
	page.see(".notice.good", "less")
	page.look("setup-rounds")

	page.tap("Use this plan")
	page.enter("Name of round 1", "East")
	page.tap("Publish 2 rounds")
	page.see(".notice.good", "past days to learn from")
	page.look("setup-published")
	routes := call(s, "RouteService/ListRoutes", &restockv1.ListRoutesRequest{}, &restockv1.ListRoutesResponse{}).Routes
	if len(routes) != 2 || routes[0].Name != "East" || routes[0].CustomerCount+routes[1].CustomerCount != 12 || !s.route(routes[0].RouteId).Learn {
		t.Fatalf("the server has %v", routes)
	}

	driver := open(t, phone, s.url+"/#/drive/"+routes[0].RouteId)
	driver.tap("Start the day")
	for turn := ""; !strings.Contains(turn, "Drive back"); {
		driver.until("the next step", func() bool { return driver.text(".step h2") != turn })
		if turn = driver.text(".step h2"); strings.HasPrefix(turn, "Next stop") {
			driver.tap("As usual")
		}
		driver.tap(driver.text(".actions .primary"))
	}
	driver.see("main", "The day is done")
	driver.see(outbox, "All sent")

	page.tap("Results")
	page.see(".figure-row", "Too few days to tell from chance")
	page.see(".figure-row", "Advice followed 100 %")
	page.see("main", "By route")
	page.look("desk-results")
}
