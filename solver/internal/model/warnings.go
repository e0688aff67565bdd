package model

import "fmt"

// shownOfEachKind keeps a summary readable when a thousand customers share a flaw.
const shownOfEachKind = 5

type warningKind int

const (
	cutLaw warningKind = iota
	dearerSite
	idleCorrelation
	idleSite
	warningKinds
)

var alike = [warningKinds]string{
	cutLaw:          "more laws lose over 1 % above their max",
	dearerSite:      "more ways through a site cost more than the depot",
	idleCorrelation: "more correlations have no effect",
	idleSite:        "more sites are never used",
}

type warnings [warningKinds]struct {
	shown  []string
	hidden int
}

func (w *warnings) add(kind warningKind, format string, args ...any) {
	if group := &w[kind]; len(group.shown) < shownOfEachKind {
		group.shown = append(group.shown, fmt.Sprintf(format, args...))
	} else {
		group.hidden++
	}
}

func (w *warnings) list() (all []string) {
	for kind, group := range w {
		all = append(all, group.shown...)
		if group.hidden > 0 {
			all = append(all, fmt.Sprintf("%d %s", group.hidden, alike[kind]))
		}
	}
	return all
}
