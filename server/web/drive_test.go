package web_test

import (
	"crypto/rand"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/server"
)

func startDay(t *testing.T, s *site, routeID string) tab {
	t.Helper()
	page := open(t, phone, s.url+"/#/drive/"+url.PathEscape(routeID))
	page.click("#start button")
	page.see("#day-progress", "0 of")
	return page
}

func TestDriverDrivesADayByKeyboard(t *testing.T) {
	s := serve(t)
	s.put(oddID, fixed)
	page := open(t, phone, s.url)
	page.tabTo("#to-drive")
	page.press(kb.Enter)
	page.see("#start", "Start your day")
	page.tabTo("#route-id")
	page.press("nowhere" + kb.Enter)
	page.see("#start-problem", `There is no route "nowhere"`)
	page.look("drive-start")
	page.enter("#route-id", oddID+kb.Enter)
	page.see("#next-steps", "Start at <h1>Yard</h1>")
	page.see("#next-steps", "Go to "+markup)
	page.look("drive-markup")
	if size := evaluate[float64](page, `parseFloat(getComputedStyle(document.querySelector("#next-steps span")).fontSize)`); size < 24 {
		t.Errorf("the steps are in %v px type", size)
	}

	page.tabTo("#goods")
	page.press("4,5\t2" + kb.Enter)
	page.see("#day-progress", "1 of 2")
	if steps := page.text("#next-steps"); steps != "Go to Last Serve what you can." {
		t.Errorf("with enough on board, the steps are %q", steps)
	}

	page.tabTo("#correct")
	page.press(kb.Enter)
	page.see("#goods", "4,5")
	page.tabTo("#goods")
	page.press("3,5" + kb.Enter)
	page.see("#next-steps", "Go to <h1>Yard</h1> Unload the 2 <u>t</u> collected.")

	page.tabTo("#collected")
	page.press("1\t1,25" + kb.Enter)
	page.see("#next-steps", "Leave with 1.25 <u>t</u> of goods. Return to Last Deliver 1.25 <u>t</u>.")
	page.see("#next-steps", "The day is done.")
	page.tabTo("#end-day")
	page.press(kb.Enter)
	page.do(chromedp.Reload())
	page.see("#start", "Start your day")
}

func TestReloadKeepsTheDayAndItsRevision(t *testing.T) {
	s := serve(t)
	s.put("bins", bins)
	page := startDay(t, s, "bins")
	if form := page.text("#report"); strings.Contains(form, "deliver") {
		t.Errorf("a route without deliveries asks %q", form)
	}
	page.enter("#collected", "3 000"+kb.Enter)
	page.see("#day-progress", "1 of 3")
	page.enter("#collected", "6000")

	// On the new revision, 3000 kg of space would call for a restock.
	s.put("bins", strings.Replace(bins, "fixed: 2000", "fixed: 5000", 1))
	page.do(chromedp.Reload())
	page.see("#collected", "6000")
	page.click("#report button")
	page.see("#day-progress", "2 of 3 visited · revision 1")
	page.see("#day-note", "The route has changed")
	if steps := page.text("#next-steps"); steps != "Go to customer 3 Serve what you can." {
		t.Errorf("the steps are %q", steps)
	}
	page.look("drive-one-dimension")

	page.click("#early-end summary")
	page.click("#end-day-early")
	page.click("#start button")
	page.see("#day-progress", "0 of 3 visited · revision 2")
}

func TestLostLinkLosesNothing(t *testing.T) {
	s := serve(t)
	s.putExamples()
	page := startDay(t, s, "hotel-linen")
	page.look("drive-first")
	page.enter("#collected", "7\t3"+kb.Enter)
	page.see("#day-progress", "1 of")
	online := page.text("#next-steps")
	page.look("drive-phone")
	page.do(desktop)
	page.look("drive-desktop")
	page.do(phone)

	for _, state := range []linkState{cut, silent} {
		page.click("#correct")
		s.setLink(state)
		page.do(chromedp.Reload())
		page.click("#report button")
		page.see("#outage", "No link to the server")
		page.see("#last-entry", "3 ")
		if offline := page.text("#next-steps"); offline != online {
			t.Errorf("offline the steps are %q, online %q", offline, online)
		}
	}
	page.look("drive-offline")

	// A browser may have had no room for the policy file.
	s.setLink(cut)
	evaluate[bool](page, `localStorage.removeItem("restock.plan"), true`)
	page.do(chromedp.Reload())
	page.enter("#goods", "2,5\t4"+kb.Enter)
	page.see("#report-problem", "No link to the server. What you entered is kept.")
	page.see("#goods", "2,5")
	s.setLink(up)
	page.press(kb.Enter)
	page.see("#day-progress", "2 of")
	if message := page.text("#outage"); message != "" {
		t.Errorf("with the link back, the page says %q", message)
	}
}

func TestTokenIsAskedForAndADriversIsEnough(t *testing.T) {
	secret := rand.Text() + rand.Text()
	s := serve(t, func(cfg *server.Config) { cfg.AuthSecretFile = writeFile(t, "secret", secret) })
	token := func(role auth.Role) string {
		signed, err := auth.Sign([]byte(secret), auth.Grant{Fleet: "north", Role: role}, time.Hour)
		must(t, err)
		return signed
	}
	s.token = token(auth.Planner)
	s.put("bins", bins)

	page := open(t, phone, s.url)
	page.see("#token-dialog", "needs a token")
	page.press(kb.Escape)
	page.click("#routes-problem button")
	page.enter("#token", "wrong"+kb.Enter)
	page.see("#token-problem", "The token is not valid")
	page.look("token")
	page.enter("#token", "Bearer "+token(auth.Driver)+kb.Enter)
	page.see("#routes-problem", "may not list routes")
	page.click("#routes-problem a")
	page.enter("#route-id", "bins"+kb.Enter)
	page.see("#day-progress", "0 of 3")

	// A token that lapses in mid-day costs no input.
	page.click("#forget-token")
	page.do(chromedp.WaitNotVisible(chromedp.CSS("#forget-token")))
	page.enter("#collected", "3000"+kb.Enter)
	page.enter("#token", s.token+kb.Enter)
	page.see("#day-progress", "1 of 3")
	page.do(chromedp.Reload())
	page.click("#to-dispatch")
	page.see("#routes", "Bins")
}
