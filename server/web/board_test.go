package web_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/restockd/restock/internal/auth"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server"
)

func TestDispatcherAndDriverShareADay(t *testing.T) {
	var secretFile string
	s := serve(t, withTokens, func(_ *site, cfg *server.Config) { secretFile = cfg.AuthSecretFile })
	s.put("town", crates)
	s.put("other", crates)
	desk := open(t, desktop, s.url)
	desk.enter("Access key", "wrong")
	desk.tap("Sign in")
	desk.see("main", "does not accept that access key")
	desk.look("desk-sign-in")
	desk.enter("Access key", "Bearer "+s.token)
	desk.tap("Sign in")
	desk.enter("Find a route", "town")
	desk.do(chromedp.Navigate(s.url + "/#/today/town"))

	desk.tap("Choose stops", "Diner")
	desk.look("desk-choose")
	desk.tap("Save 3 stops")
	desk.see(".panel", "Planned")
	desk.tap("Driver’s link")
	desk.see("dialog", "It opens only this route, until")
	desk.look("desk-link")
	link := desk.text("[name=link]")
	_, key, _ := strings.Cut(link, "?key=")
	desk.tap("Close")

	driver := open(t, phone, link)
	driver.see("main", "3 stops")
	driver.tap("Start the day", "Done", "As usual", "Done")
	desk.see("tr.open", "Under way 1 of 3")
	desk.see("tr.open", "Serve Bakery just now")

	desk.tap("Skip Bakery")
	driver.see(".notice", "Your dispatcher changed the stops.")
	driver.see(step, "Clinic")
	desk.tap("Add")
	desk.choose("Customer", "A new customer…")
	desk.enter("Name", "<b>Florist</b>")
	desk.enter("Position", "52.035, 4.975")
	desk.enter("delivery:", "2")
	desk.choose("When", "Before Clinic")
	desk.look("desk-add")
	desk.tap("Add the stop")
	driver.see(step, "<b>Florist</b>")
	desk.see("tr.open", "<b>Florist</b>")
	desk.look("desk-day")

	// The driver's undo passes over the dispatcher's changes.
	driver.tap("Undo")
	driver.see(step, "Next stop "+markup)
	driver.see("header", "1 of 4")

	if len(key) < 50 || s.hasSeen(key) || strings.Contains(evaluate[string](driver, `location.href`), key) {
		t.Errorf("the link's key %q is missing, or is in a log or the address bar", key)
	}
	driver.do(chromedp.Navigate(s.url + "/#/drive/other?key=" + key))
	driver.see("main", "Your link is no longer valid")
	driver.look("driver-refused")

	// An expired link loses nothing: a new one sends what has waited.
	secret, err := auth.ReadSecret(secretFile)
	must(t, err)
	expired, err := auth.Sign(secret, auth.Grant{Fleet: "town", Role: auth.Driver}, -time.Hour)
	must(t, err)
	driver.do(chromedp.Navigate(s.url + "/#/drive/town?key=" + expired))
	driver.see(".notice", "Your link is no longer valid")
	driver.tap("Closed")
	driver.see(outbox, "1 to send")
	driver.tap("More", "Open your link")
	driver.enter("Link", link)
	driver.tap("Open")
	driver.see(outbox, "All sent")
	desk.see(".panel", markup+" Skipped")
}

func TestBoardOfFiveHundredVehicles(t *testing.T) {
	const vehicles = 500
	s := serve(t)
	record := func(vehicle int, events ...*restockv1.Event) { s.record(fmt.Sprint("van-", vehicle), events...) }
	everyVehicle := func(do func(vehicle int)) {
		var workers sync.WaitGroup
		for first := range 4 {
			workers.Go(func() {
				for vehicle := first + 1; vehicle <= vehicles; vehicle += 4 {
					do(vehicle)
				}
			})
		}
		workers.Wait()
	}
	goTo := func(customer string) *restockv1.Decision {
		return &restockv1.Decision{NextCustomer: customer, Steps: []*restockv1.Step{{Kind: restockv1.StepKind_STEP_KIND_VISIT, Place: customer}}}
	}
	everyVehicle(func(vehicle int) {
		s.put(fmt.Sprint("van-", vehicle), strings.Replace(crates, "Town round", fmt.Sprint("Van ", vehicle), 1))
		record(vehicle,
			&restockv1.Event{Source: "driver-1", Sequence: 1, Kind: &restockv1.Event_Chosen{Chosen: &restockv1.StopsChosen{Stops: []string{"bakery", "clinic"}}}},
			&restockv1.Event{Source: "driver-1", Sequence: 2, Advice: goTo("bakery"), Kind: &restockv1.Event_SiteVisit{
				SiteVisit: &restockv1.SiteVisit{Site: "depot", OnBoard: &restockv1.Amounts{Delivery: 15}}}})
	})

	page := open(t, desktop, s.url)
	page.see(".filters", "All 500 Under way 500")
	page.see("tbody", "Van 50 Under way 0 of 2 15 crates to deliver Serve Bakery just now")
	if rows := page.count("tbody tr"); rows != 50 {
		t.Errorf("the board draws %d rows at once", rows)
	}
	page.save("desk-board")

	// The whole fleet reports while the dispatcher looks for one vehicle, and once during an outage.
	page.enter("Find a route", "van 437")
	everyVehicle(func(vehicle int) {
		record(vehicle, &restockv1.Event{Source: "driver-1", Sequence: 3, Advice: goTo("clinic"), Kind: &restockv1.Event_Visit{
			Visit: &restockv1.Visit{Customer: "bakery", Wanted: &restockv1.Amounts{Delivery: 6, Pickup: 2}}}})
	})
	page.see("tbody", "Van 437 Under way 1 of 2 9 crates to deliver · 2 crates collected Serve Clinic")
	s.cut(badGateway)
	page.see(".notice", "The server cannot be reached")
	record(437, &restockv1.Event{Source: "driver-1", Sequence: 4, Kind: &restockv1.Event_Ended{Ended: &restockv1.DayEnded{}}})
	s.answerInstead(nil)
	page.see(".filters", "Under way 499 Needs a look 0 Not started 0 Finished 1")
	page.do(phone)
	page.look("desk-board-phone")
}
