package web_test

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

var shift = chromedp.KeyModifiers(kb.ModifierShift)

// clickMap clicks a cell, counted from the bottom left, and returns its colour's name in the legend.
func (p tab) clickMap(column, row int) string {
	p.t.Helper()
	cell := evaluate[struct {
		X      float64 `json:"x"`
		Y      float64 `json:"y"`
		Legend string  `json:"legend"`
	}](p, `{
		const canvas = document.querySelector("#map-cells"), [column, row] = [%d, canvas.height - 1 - %d];
		canvas.scrollIntoView({block: "center"});
		const box = canvas.getBoundingClientRect();
		const colour = "rgb(" + canvas.getContext("2d").getImageData(column, row, 1, 1).data.slice(0, 3).join(", ") + ")";
		({
			x: Math.round(box.left + box.width * (column + 0.5) / canvas.width),
			y: Math.round(box.top + box.height * (row + 0.5) / canvas.height),
			legend: [...document.querySelectorAll("#legend i")].find((i) => i.style.background === colour)?.parentElement.innerText ?? "",
		})
	}`, column, row)
	p.do(chromedp.MouseClickXY(cell.X, cell.Y))
	return cell.Legend
}

func (p tab) upload(name, content string) {
	p.t.Helper()
	p.do(chromedp.SetUploadFiles(chromedp.CSS("#upload"), []string{writeFile(p.t, name, content)}))
}

func TestDispatcherFindsARouteAndClicksStates(t *testing.T) {
	s := serve(t)
	s.putExamples()
	page := open(t, desktop, s.url)
	page.see("#routes", "hotel-linen")
	page.look("dispatch-welcome")
	page.enter("#query", "no such route")
	page.see("#routes-note", "No route matches")
	page.enter("#query", "PAPER")
	page.see("#routes", "paper")
	if list := page.text("#routes"); strings.Contains(list, "hotel-linen") {
		t.Errorf("the search left %q", list)
	}
	page.click("#routes a")
	page.see("#figures", "298.9")
	page.click("#stops label:nth-child(5)")

	// The cells are 0.05 apart, and zero is the 120th. The first two states are the paper's.
	for _, c := range []struct {
		z, r          int
		state, action string
	}{
		{-55, 40, "2.75 t still owed and 2 t of free space", "One trip back"},
		{-100, -50, "5 t still owed and 2.5 t that did not fit", "Two trips back"},
		{80, 30, "4 t of goods left and 1.5 t of free space", "Carry on"},
		{4, 4, "0.2 t of goods left and 0.2 t of free space", "Restock on the way"},
	} {
		if legend := page.clickMap(120+c.z, 120+c.r); legend != c.action {
			t.Errorf("with %s the map is coloured %q, want %q", c.state, legend, c.action)
		}
		page.see("#answer", c.state+": "+c.action)
	}
	if legend := page.clickMap(220, 220); legend != "" {
		t.Errorf("an impossible state is coloured %q", legend)
	}

	s.setLink(cut)
	page.clickMap(60, 60)
	page.see("#answer", "No link to the server")
	s.setLink(up)
	page.enter("#query", kb.Backspace)
	page.see("#routes", "hotel-linen")
	page.clickMap(65, 160)
	page.see("#answer", "Deliver 2.75 t.")
	page.look("dispatch-desktop")
	page.do(phone)
	page.look("dispatch-phone")
}

func TestDispatcherUploadsAndNamesStayText(t *testing.T) {
	page := open(t, desktop, serve(t).url)
	page.see("#routes-note", "No routes yet")

	page.upload("<b>bad.yaml", strings.Replace(fixed, "capacity", "capasity", 1))
	page.see("#upload-problem", "<b>bad.yaml")
	page.see("#upload-problem", "capasity")
	page.look("dispatch-bad-file")

	page.upload("good.yaml", fixed)
	page.see("#upload-result", oddID+" is stored as revision 1")
	page.see("#figures", "Mean cost of a day 21 ")
	for _, selector := range []string{"#route-name", "#routes", "#stops", "#map-title"} {
		page.see(selector, markup)
	}
	page.clickMap(8, 12)
	page.see("#answer", "Go to <h1>Yard</h1> Unload the 8 <u>t</u> collected.")
	if n := evaluate[int](page, `document.querySelectorAll("main :is(img, b, u, h1, script)").length`); n > 0 {
		t.Errorf("names became %d elements", n)
	}
	page.look("dispatch-markup")

	page.upload("good.yaml", fixed)
	page.see("#upload-result", "is unchanged, at revision 1")
	page.upload("Monday bins.yml", bins)
	page.see("#route-revision", "Monday bins · revision 1")
}

func TestDispatcherWorksByKeyboard(t *testing.T) {
	s := serve(t)
	s.put(oddID, fixed)
	page := open(t, desktop, s.url)
	page.see("#routes", "2 customers")
	page.tabTo("#upload")
	page.tabTo("#routes a")
	page.press(kb.Enter)
	page.see("#route-revision", oddID)

	page.tabTo("#map")
	page.press(kb.ArrowUp + kb.ArrowUp + strings.Repeat(kb.ArrowRight, 3))
	page.see("#answer", "3 <u>t</u> of goods left and 2 <u>t</u> of free space: Restock on the way")
	// The cursor stops at a full vehicle.
	page.press(strings.Repeat(kb.ArrowRight, 7))
	page.see("#answer", "8 <u>t</u> of goods left and 2 <u>t</u> of free space: Carry on")

	page.press("\t", shift)
	page.press(kb.ArrowDown)
	page.see("#map-title", "After Last")
	page.see("#answer", "Go home")
	page.tabTo("#map")
	page.press(kb.ArrowLeft, shift)
	page.see("#answer", "2 <u>t</u> still owed")
}

func TestOneDimensionalMapRunsAlongTheRoute(t *testing.T) {
	s := serve(t)
	s.put("bins", bins)
	page := open(t, desktop, s.url+"/#/routes/bins")
	page.see("#x-label", "Customer")
	page.see("#y-label", "Free space (kg)")
	zero := evaluate[int](page, `(document.querySelector("#map-cells").height - 1) / 2`)
	for ninths, want := range map[int]string{1: "Restock on the way", 3: "Carry on"} {
		if legend := page.clickMap(1, zero+zero*ninths/9); legend != want {
			t.Errorf("the map is coloured %q, want %q", legend, want)
		}
		page.see("#answer", fmt.Sprintf("With %d000 kg of free space: %s", ninths, want))
	}
	page.see("#map-title", "After customer 2")
	page.see("#stops label:has(:checked)", "ustomer 2 Collect 3000 kg")
	page.look("dispatch-one-dimension")
}

func TestTheChosenStopIsInView(t *testing.T) {
	s := serve(t)
	const stop = "{to_depot: 5, to_next: 1, delivery: {fixed: 1}}, "
	for _, id := range []string{"first", "second"} {
		s.put(id, "{capacity: 9, customers: ["+strings.Repeat(stop, 60)+"{to_depot: 5}]}")
	}
	page := open(t, desktop, s.url+"/#/routes/first")
	inView := func(customer string) {
		t.Helper()
		page.see("#stops label:has(:checked)", customer)
		if !evaluate[bool](page, `{
			const [list, row] = ["#stops", "#stops label:has(:checked)"].map((s) => document.querySelector(s).getBoundingClientRect());
			row.top >= list.top - 1 && row.bottom <= list.bottom + 1
		}`) {
			t.Errorf("%s is out of view", customer)
		}
	}
	inView("Customer 1 ")
	page.clickMap(39, 12)
	inView("Customer 40 ")
	page.click("#routes li:last-child a")
	inView("Customer 1 ")
}

func TestLongListsComeInPages(t *testing.T) {
	s := serve(t)
	for i := range 51 {
		s.put(fmt.Sprintf("route-%02d", i), "{capacity: 2, customers: [{to_depot: 1, delivery: {fixed: 1}}]}")
	}
	page := open(t, desktop, s.url+"/#/routes/"+url.PathEscape(markup))
	page.see("#route-problem", "<img src=x")
	page.see("#routes", "route-49")
	page.click("#more-routes")
	page.see("#routes", "route-49 1 customer route-50")
	if button := page.text("#more-routes"); button != "" {
		t.Errorf("the last page still offers %q", button)
	}
}
