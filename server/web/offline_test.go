package web_test

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"google.golang.org/protobuf/types/known/timestamppb"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func (p tab) waitUntilInstalled() {
	p.t.Helper()
	p.until("the app to be kept on the device", func() bool { return evaluate[bool](p, `navigator.serviceWorker.controller !== null`) })
}

// regainSignal tells the page as a phone would, which saves waiting for its next try.
func (p tab) regainSignal(s *site) {
	p.t.Helper()
	s.answerInstead(nil)
	evaluate[bool](p, `dispatchEvent(new Event("online"))`)
	p.see(outbox, "All sent")
}

func TestDriverWorksThroughADeadZone(t *testing.T) {
	s := serve(t)
	s.put("town", crates)
	page := open(t, phone, s.url+"/#/drive/town")
	page.see("main", "4 stops")
	page.waitUntilInstalled()

	// Even the morning has no signal.
	s.cut(noSignal)
	page.do(chromedp.Reload())
	page.tap("Start the day", "Done", "As usual", "Done")
	page.see(step, "Next stop Bakery")
	page.see(outbox, "3 to send")
	page.enter("delivery:", "5")
	page.look("driver-offline")

	// The installed app starts at its manifest's address, which names no route.
	page.do(chromedp.Navigate("about:blank"), chromedp.Navigate(s.url+"/#/drive"))
	page.see("[name='delivery:']", "5")
	page.see(outbox, "3 to send")
	page.tap("As usual", "Done")
	page.see(step, "Reload first")
	page.see(step, "Then Clinic")
	page.tap("Skip", "Next stop Clinic")
	page.see(step, "Diner")
	page.see(outbox, "5 to send")

	page.regainSignal(s)
	if day := s.day("town"); visitsOf(day) != "tom 8/3, bakery 5/2" || day.EventCount != 5 || len(day.Remaining) != 1 {
		t.Errorf("the journal has %v", day)
	}
}

func TestEventsThatTheServerLostAreSentAgain(t *testing.T) {
	s := serve(t)
	s.put("town", crates)
	page := setOff(s, "town")
	page.see(outbox, "All sent")
	call(s, "DayService/EraseDays", &restockv1.EraseDaysRequest{RouteId: "town"}, &restockv1.EraseDaysResponse{})
	page.tap("As usual", "Done")
	page.see(step, "Bakery")
	page.see(outbox, "All sent")
	page.until("the whole day to be in the journal", func() bool { return s.day("town").EventCount == 3 })
}

func TestALateReplyDoesNotMakeSentEventsLookLost(t *testing.T) {
	s := serve(t)
	s.put("town", crates)
	page := setOff(s, "town")
	page.see(outbox, "All sent")
	s.cut(noSignal)
	page.see(outbox, "No signal")
	s.record("town", &restockv1.Event{Source: "desk", Sequence: 1, Time: timestamppb.Now(),
		Kind: &restockv1.Event_Skipped{Skipped: &restockv1.StopSkipped{Customer: "diner"}}})

	awaitReply := s.delayReply("GetDay")
	evaluate[bool](page, `dispatchEvent(new Event("online"))`)
	deliver := awaitReply()
	s.answerInstead(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasSuffix(r.URL.Path, "/GetDay") {
			silence(w, r)
		} else {
			s.forward.ServeHTTP(w, r)
		}
	})
	page.tap("As usual", "Done")
	page.see(step, "Bakery")
	page.see(outbox, "All sent")

	// The reply lacks that visit. Only the advice that follows the dispatcher's change is to be sent.
	s.answerInstead(noSignal)
	deliver()
	page.see(".notice", "Your dispatcher changed the stops")
	page.see(outbox, "1 to send")
}

func TestALateReplyDoesNotBringBackAnOlderRoute(t *testing.T) {
	s := serve(t)
	s.put("town", crates)
	awaitReply := s.delayReply("GetPolicy")
	page := open(t, phone, s.url+"/#/drive/town")
	deliver := awaitReply()

	s.put("town", strings.Replace(crates, "name: Bakery", "name: Brewery", 1))
	s.record("town", &restockv1.Event{Source: "desk", Sequence: 1, Time: timestamppb.Now(),
		Kind: &restockv1.Event_Chosen{Chosen: &restockv1.StopsChosen{RouteRevision: 2, Stops: []string{"bakery"}}}})
	page.see("main", "Brewery")

	const downloads = `performance.getEntriesByType("resource").filter(({name}) => name.endsWith("/GetPolicy")).length`
	before := evaluate[int](page, downloads)
	s.answerInstead(noSignal)
	deliver()
	page.until("the older policy to arrive", func() bool { return evaluate[int](page, downloads) > before })
	page.tap("Start the day", "Done")
	page.see(step, "Next stop Brewery")
}

func TestAnyReplyButOursIsAnOutage(t *testing.T) {
	s := serve(t)
	s.put("town", crates)
	page := setOff(s, "town")
	page.tap("As usual", "Done")
	page.see(step, "Next stop Bakery")
	page.see(outbox, "All sent")
	for name, reply := range map[string]http.HandlerFunc{"404": http.NotFound, "502": badGateway, "200": loginPage, "401": loginFirst} {
		s.cut(reply)
		page.see(".outbox.down", "No signal")
		page.tap("Skip")
		page.see(step, "Clinic")
		page.see(outbox, "1 to send")
		if notice := page.text(".notice.warning, .notice.error"); notice != "" {
			t.Errorf("after a proxy's %s the driver is told: %s", name, notice)
		}
		page.tap("Undo")
		page.see(step, "Next stop Bakery")
		page.regainSignal(s)
	}

	// A link that takes calls and never answers them looks alive.
	s.answerInstead(silence)
	page.tap("Skip")
	page.see(step, "Clinic")
}

// newerApp serves the app with one more line of script, and a worker that names that version.
func newerApp(t *testing.T) http.HandlerFunc {
	t.Helper()
	files := map[string]string{}
	for _, name := range []string{"index.html", "app.js", "app.css", "icon.svg", "icon-192.png", "manifest.webmanifest", "sw.js"} {
		content, err := os.ReadFile("static/" + name)
		must(t, err)
		files[name] = string(content)
	}
	files["app.js"] += "window.newer = true;"
	shell := files["index.html"] + files["app.js"] + files["app.css"] + files["icon.svg"] + files["icon-192.png"] + files["manifest.webmanifest"]
	files["sw.js"] = regexp.MustCompile(`[0-9a-f]{16}`).ReplaceAllString(files["sw.js"], fmt.Sprintf("%.8x", sha256.Sum256([]byte(shell))))

	return func(w http.ResponseWriter, r *http.Request) {
		content, found := files[strings.TrimPrefix(r.URL.Path, "/")]
		if !found {
			badGateway(w, r)
			return
		}
		w.Header().Set("Content-Type", request(http.MethodGet, r.URL.Path).Header().Get("Content-Type"))
		_, _ = w.Write([]byte(content))
	}
}

func TestAnUpdateKeepsTheDay(t *testing.T) {
	s := serve(t)
	s.put("town", crates)
	page := setOff(s, "town")
	page.waitUntilInstalled()
	page.see(outbox, "All sent")
	const lookForUpdate = `navigator.serviceWorker.ready.then((r) => r.update()).then((r) => new Promise((done) => {
		const worker = r.installing;
		worker.onstatechange = () => done(worker.state);
	}))`

	// A login page that answers for some files must not become the app.
	newer := newerApp(t)
	s.cut(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/app.js" {
			loginPage(w, r)
		} else {
			newer(w, r)
		}
	})
	if state := evaluate[string](page, lookForUpdate); state != "redundant" {
		t.Fatalf("a version with a wrong file is %s", state)
	}

	s.answerInstead(newer)
	page.tap("As usual", "Done")
	page.see(outbox, "1 to send")
	before := page.text(load)
	evaluate[string](page, lookForUpdate)
	page.see(".notice", "A new version is ready")
	page.look("driver-update")
	_, err := chromedp.RunResponse(page.ctx, chromedp.Click(chromedp.CSS(".notice button")))
	must(t, err)

	page.see(step, "Next stop Bakery")
	page.see(load, before)
	if !evaluate[bool](page, `window.newer === true`) {
		t.Error("the old version still runs")
	}
	page.regainSignal(s)
	if got := visitsOf(s.day("town")); got != "tom 8/3" {
		t.Errorf("the journal has %s", got)
	}
}

func TestADayOfTheFirstReleaseGoesOn(t *testing.T) {
	s := serve(t)
	s.put("town", crates)
	stored, err := os.ReadFile("testdata/released-day.json")
	must(t, err)
	page := open(t, phone, s.url+"/licences.txt")
	evaluate[bool](page, `localStorage.setItem("restock.day", %q), true`, stored)
	page.do(chromedp.Navigate(s.url))
	page.see(step, "Next stop Bakery")
	page.see(load, "To deliver 7 crates Collected 2.5 crates")
}
