package service

import (
	"strconv"
	"testing"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func TestAFullTableRefusesToGuess(t *testing.T) {
	var p pins
	for i := range 2 * maxPins {
		p.remember(strconv.Itoa(i), 7)
	}
	if len(p.others) >= maxPins {
		t.Errorf("%d pins are held", 1+len(p.others))
	}
	p.remember("1", 8)
	for route, want := range map[string]uint32{"0": 7, "1": 8, strconv.Itoa(maxPins - 1): 7} {
		if got, err := p.revisionFor(&restockv1.Report{RouteId: route, Customer: "1"}); got != want || err != nil {
			t.Errorf("route %s: got %d, %v; want %d", route, got, err, want)
		}
	}
	report := &restockv1.Report{RouteId: strconv.Itoa(maxPins), Customer: "1"}
	if _, err := p.revisionFor(report); !fault.InvalidReport.Is(err) {
		t.Errorf("revision 0 of a forgotten route: %v", err)
	}
	report.Revision = 3
	if got, err := p.revisionFor(report); got != 3 || err != nil {
		t.Errorf("a named revision: got %d, %v", got, err)
	}
}
