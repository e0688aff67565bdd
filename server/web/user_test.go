package web_test

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/restockd/restock/test/testenv"
)

// These do what a person does: they find a control by the words on it, in the open dialog if there is one.

var screenshots = flag.String("screenshots", "", "a `folder` to save screenshots in")

// findControl is a script that gives the enabled control of a name, once the page is not busy.
const findControl = `(name) => {
	const words = (text) => text?.replace(/\s+/g, " ").trim() ?? "";
	const names = (e) => [e.ariaLabel, e.name, e.labels?.[0]?.innerText, e.matches("select") ? "" : e.innerText].map(words);
	const all = [...(document.querySelector("dialog[open]") ?? document).querySelectorAll("button, a, summary, input, select")]
		.filter((e) => e.checkVisibility() && !e.disabled && !e.closest(".driver:has([aria-busy=true])"));
	return all.find((e) => names(e).includes(name)) ?? all.find((e) => names(e).some((text) => text.startsWith(name + " ")));
}`

func (p tab) until(what string, done func() bool) {
	p.t.Helper()
	for deadline := time.Now().Add(patience); !done(); time.Sleep(15 * time.Millisecond) {
		if time.Now().After(deadline) {
			p.save("failed-" + p.t.Name())
			p.t.Fatalf("waited in vain for %s\nthe page: %s", what, p.text("body"))
		}
	}
}

// with waits for a control, and runs a script in which it is e.
func (p tab) with(name, script string) (result []float64) {
	p.t.Helper()
	p.until("the control "+name, func() bool {
		result = evaluate[[]float64](p, `((e) => e ? (() => { %s })() ?? [1] : [])((%s)(%q))`, script, findControl, name)
		return len(result) > 0
	})
	return result
}

func (p tab) tap(names ...string) {
	p.t.Helper()
	for _, name := range names {
		at := p.with(name, `e.scrollIntoView({block: "center"}); const box = e.getBoundingClientRect(); return [box.x + box.width / 2, box.y + box.height / 2]`)
		p.do(chromedp.MouseClickXY(at[0], at[1]))
	}
}

// enter types over what a field holds.
func (p tab) enter(name, text string) {
	p.t.Helper()
	p.with(name, `e.focus(); e.select(); document.execCommand("insertText", false, `+quote(text)+`)`)
}

func (p tab) choose(name, option string) {
	p.t.Helper()
	p.with(name, `e.selectedIndex = [...e.options].findIndex((o) => o.text === `+quote(option)+`);
		if (e.selectedIndex < 0) return [];
		e.dispatchEvent(new Event("change", {bubbles: true}))`)
}

func (p tab) upload(within string, paths ...string) {
	p.t.Helper()
	p.do(chromedp.SetUploadFiles(chromedp.CSS(within+" input[type=file]"), paths))
}

// text is what a reader sees in all elements that match, on one line.
func (p tab) text(selector string) string {
	p.t.Helper()
	return strings.Join(strings.Fields(evaluate[string](p,
		`[...document.querySelectorAll(%q)].filter((e) => e.checkVisibility()).map((e) => e.matches("input") ? e.value : e.innerText).join(" ")`, selector)), " ")
}

func (p tab) count(selector string) int {
	p.t.Helper()
	return evaluate[int](p, `document.querySelectorAll(%q).length`, selector)
}

func (p tab) see(selector, want string) {
	p.t.Helper()
	p.until(quote(want)+" in "+selector, func() bool { return strings.Contains(p.text(selector), want) })
}

var jargon = regexp.MustCompile(`(?i)(^|[^\pL\d])(laws?|revisions?|theta|θ|z|r|undefined|NaN)($|[^\pL\d])| --[a-z]`)

// look checks a screen: it fits its width, has none of the model's words and no element
// made from a name, and passes the axe rules for accessibility.
func (p tab) look(name string) {
	p.t.Helper()
	p.save(name)
	if excess := evaluate[int](p, `Math.max(...[...document.querySelectorAll("html, main, dialog")].map((e) => e.scrollWidth - e.clientWidth))`); excess > 0 {
		p.t.Errorf("%s is %d pixels too wide", name, excess)
	}
	if word := jargon.FindString(p.text("body")); word != "" {
		p.t.Errorf("%s says %q: %s", name, word, p.text("body"))
	}
	if p.count(`img[src=x], b, u`) > 0 {
		p.t.Errorf("%s has an element that was made from a name", name)
	}
	if small := evaluate[[]string](p, `[...document.querySelectorAll(".driver :is(button, a, input, select)")]
		.filter((e) => e.checkVisibility() && Math.min(e.offsetWidth, e.offsetHeight) < 48).map((e) => e.outerHTML)`); len(small) > 0 {
		p.t.Errorf("%s has targets under 48 pixels: %q", name, small)
	}

	axe, err := os.ReadFile(filepath.Join(testenv.Root(p.t), "tools/js/node_modules/axe-core/axe.min.js"))
	if err != nil {
		p.t.Cleanup(func() { testenv.Missing(p.t, "accessibility was not checked; run make lint-js first: %v", err) })
		return
	}
	if !evaluate[bool](p, `"axe" in window`) {
		evaluate[bool](p, "%s;true", axe)
	}
	for _, violation := range evaluate[[]string](p, `axe.run({runOnly: ["wcag2a", "wcag2aa", "wcag21aa"], resultTypes: ["violations"], preload: false})
		.then(({violations}) => violations.map((v) => v.help + ": " + v.nodes[0].html + " " + v.nodes[0].failureSummary))`) {
		p.t.Errorf("%s: %s", name, violation)
	}
}

func (p tab) save(name string) {
	p.t.Helper()
	if *screenshots != "" {
		// Bars slide to their length.
		evaluate[bool](p, `document.getAnimations().forEach((a) => a instanceof CSSTransition && a.finish()), true`)
		picture, err := chromedp.Run(p.ctx, chromedp.CaptureScreenshot())
		must(p.t, err)
		must(p.t, os.WriteFile(filepath.Join(*screenshots, strings.ReplaceAll(name, "/", "-")+".png"), picture, 0o644))
	}
}
