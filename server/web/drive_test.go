package web_test

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const step, load, outbox = ".step", ".load", ".outbox"

// setOff starts a day, and leaves the depot with the advised load.
func setOff(s *site, routeID string) tab {
	s.t.Helper()
	page := open(s.t, phone, s.url+"/#/drive/"+url.PathEscape(routeID))
	page.tap("Start the day", "Done")
	page.see(step, "Next stop")
	return page
}

// serve enters a visit's delivery and pickup.
func (p tab) serve(delivery, pickup string) {
	p.t.Helper()
	p.enter("delivery:", delivery)
	p.enter("pickup:", pickup)
	p.tap("Done")
}

func visitsOf(day *restockv1.Day) string {
	var visits []string
	for _, visit := range day.Visits {
		visits = append(visits, fmt.Sprint(visit.Customer, " ", visit.Wanted.Delivery, "/", visit.Wanted.Pickup))
	}
	return strings.Join(visits, ", ")
}

func TestDriverDrivesADay(t *testing.T) {
	s := serve(t)
	s.put(oddID, crates)
	page := open(t, phone, s.url+"/#/drive/"+url.PathEscape(oddID))
	page.see("main", "4 stops 1 "+markup)
	page.look("driver-morning")
	page.tap("Start the day")
	page.see(step, "Load before you leave <u>Yard</u>")
	page.look("driver-load")

	page.tap("Other amount")
	page.enter("delivery:", "21")
	page.see("dialog", "There is room for 20 crates")
	page.enter("delivery:", "15")
	page.look("driver-other-load")
	page.tap("Done")
	page.see(load, "To deliver 15 crates Collected 0 crates Free 5 crates")
	page.see(step, "Next stop "+markup)
	if link := evaluate[string](page, `document.querySelector(".step a").href`); !strings.HasSuffix(link, "52.04,4.97") {
		t.Errorf("the link to navigate by is %s", link)
	}
	page.tap("Done")
	page.see(step, "Enter the amount, or 0.")
	page.look("driver-stop")

	page.tap("As usual", "Done")
	page.see(load, "To deliver 7 crates Collected 3 crates")
	page.see(step, "Next stop Bakery")

	// The bakery wants more than is on board.
	page.enter("delivery:", "10")
	page.see(step, "Deliver 7 crates now. You will come back with 3 crates.")
	page.enter("pickup:", "2")
	page.look("driver-short")
	page.do(chromedp.KeyEvent(kb.Enter))
	page.see(step, "Reload first <u>Yard</u> Navigate Unload 5 crates Leave with")
	page.look("driver-reload")
	page.tap("Done")
	page.see(step, "Go back and finish Bakery Navigate Deliver 3 crates")
	page.look("driver-return")
	page.tap("Done")

	page.see(step, "Next stop Clinic")
	before := page.text(load)
	page.tap("Closed")
	page.see(step, "Next stop Diner")
	if after := page.text(load); after != before {
		t.Errorf("a closed customer changed the load from %q to %q", before, after)
	}
	page.serve("1", "1")
	page.see(step, "Drive back")
	page.tap("Undo")
	page.see("[name='delivery:']", "1")
	page.tap("More: Delivered", "Less: Collected", "Done", "End the day")
	page.see("main", "The day is done Stops served 3 Skipped 1")
	page.see(outbox, "All sent")
	page.look("driver-end")

	day := s.day(oddID)
	if got := visitsOf(day); got != "tom 8/3, bakery 10/2, diner 2/0" || day.State != restockv1.DayState_DAY_STATE_ENDED || !slices.Equal(day.Skipped, []string{"clinic"}) {
		t.Errorf("the journal has %s in %v", got, day)
	}
	page.tap("Start another round")
	page.see("main", "4 stops")
}

func TestDriverChangesTheDay(t *testing.T) {
	s := serve(t)
	s.put("town", crates)
	page := setOff(s, "town")
	page.tap("More")
	page.look("driver-menu")
	page.tap("I loaded another amount")
	page.enter("delivery:", "20")
	page.tap("Done")
	page.see(load, "To deliver 20 crates")

	page.tap("Skip")
	page.see(step, "Next stop Bakery")
	page.tap("Later", "At the end of the round")
	page.see(step, "Next stop Clinic")
	page.tap("More", "Add a stop", "New customer")
	page.enter("Name", "Kiosk")
	page.enter("position", "52,02 5,01")
	page.look("driver-add")
	page.tap("Add a stop")
	page.see(step, "Next stop Kiosk")

	// With one crate left the advice is to reload, and the driver will not.
	page.serve("19", "2")
	page.see(step, "Reload first")
	page.tap("Skip", "Leave out this trip")
	page.see(step, "Next stop Clinic")
	page.tap("More", "I am at the depot")
	page.see(step, "Load before you leave <u>Yard</u> Navigate Unload 2 crates")
	page.tap("Done")
	page.see(load, "Collected 0 crates")

	// The clinic is left short, and then put back on the list.
	page.serve("30", "0")
	page.see(step, "Then Clinic")
	page.tap("More", "Leave out this trip", "More", "All stops")
	page.see("dialog", "Clinic Not finished")
	page.look("driver-stops")
	page.tap("Go next: Clinic")
	page.see(outbox, "All sent")
	page.until("the clinic to remain", func() bool { return slices.Equal(s.day("town").Remaining, []string{"clinic", "diner", "bakery"}) })
	if day := s.day("town"); len(day.Added) != 1 || day.Added[0].Location.GetLat() != 52.02 || !slices.Equal(day.Skipped, []string{"tom"}) {
		t.Errorf("the journal has %v", day)
	}
}

const tanker = `
name: Fuel round
unit: l
compartments: [{id: diesel, capacity: 6000}, {id: petrol, capacity: 4000}, {id: heating oil, capacity: 3000}]
customers:
  - {id: farm, name: Hill Farm, to_depot: 9, to_next: 4, deliveries: {diesel: {fixed: 2500}, heating oil: {fixed: 800}}}
  - {id: garage, name: Garage, to_depot: 9, to_next: 4, deliveries: {diesel: {fixed: 2000}, petrol: {fixed: 3000}}}
  - {id: quarry, name: Quarry, to_depot: 9, deliveries: {diesel: {fixed: 1000}}}
`

func TestDriverCarriesSeveralProducts(t *testing.T) {
	s := serve(t)
	s.put("fuel", tanker)
	page := open(t, phone, s.url+"/#/drive/fuel")
	page.tap("Start the day")
	page.see(step, "Leave with petrol")
	page.look("driver-products-load")
	page.tap("Other amount")
	for product, amount := range map[string]string{"diesel": "6,000", "petrol": "4000", "heating oil": "3000"} {
		page.enter("delivery:"+product, amount)
	}
	page.tap("Done", "As usual")
	page.look("driver-products")
	page.tap("Done")
	page.see(load, "diesel 3,500 l petrol 4,000 l heating oil 2,200 l")

	s.cut(noSignal)
	page.enter("delivery:petrol", "4500")
	page.tap("As usual", "Done")
	page.see(step, "Reload first")
	page.tap("Done")
	page.see(step, "Go back and finish Garage Deliver petrol 500 l")
	s.answerInstead(nil)
	page.see(outbox, "All sent")
	if visit := s.day("fuel").Visits[1]; visit.Wanted.Deliveries["petrol"] != 4500 || visit.HandedOver.Deliveries["petrol"] != 4000 || visit.HandedOver.Deliveries["diesel"] != 2000 {
		t.Errorf("the journal has %v", visit)
	}
}

const refuse = `
name: Bins
unit: kg
capacity: 9000
sites: [{id: depot, does: load, location: {lat: 52, lon: 5}}, {id: tip, name: North tip, does: unload, location: {lat: 52.1, lon: 5}}]
legs: {places: [depot], costs: [0]}
customers:
  - {location: {lat: 52.02, lon: 5.01}, to_depot: 3, pickup: {fixed: 1200}}
  - {location: {lat: 52.03, lon: 5.02}, pickup: {fixed: 1200}}
  - {location: {lat: 52.04, lon: 5.02}, pickup: {fixed: 1200}}
  - {location: {lat: 52.05, lon: 5.01}, pickup: {fixed: 1200}}
`

func TestDriverReadsAndTypesInEachLanguage(t *testing.T) {
	s := serve(t)
	s.put("bins", refuse)
	page := setOff(s, "bins")
	more := "More"
	for _, c := range []struct{ language, more, close, done, typed, load string }{
		{"Deutsch", "Mehr", "Schließen", "Fertig", "1.200,5", "An Bord 1.201 kg"},
		{"Français", "Autres", "Fermer", "Terminé", "1 199,5", "À bord 2 400 kg"},
		{"Español", "Más", "Cerrar", "Hecho", "10.000", "A bordo 9000 kg"},
	} {
		page.tap(more)
		page.choose("language", c.language)
		page.save("driver-menu-" + c.language)
		page.tap(c.close)
		page.enter("pickup:", c.typed)
		page.look("driver-" + c.language)
		page.tap(c.done)
		page.see(load, c.load)
		more = c.more
	}
	page.see(step, "Primero descargue North tip")
	page.look("driver-tip")
	page.do(chromedp.Reload())
	page.see(step, "Primero descargue North tip")
	if language := evaluate[string](page, `document.documentElement.lang`); language != "es" {
		t.Errorf("a screen reader is told that the page is in %q", language)
	}
}
