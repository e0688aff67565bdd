package daylog_test

import (
	"testing"

	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func TestValidateNamesTheField(t *testing.T) {
	const van = `"source": "van", "sequence": 2, `
	for _, c := range []struct{ event, field string }{
		{van + `"visit": {"customer": "a", "wanted": {}}`, ""},
		{van + `"replaces": {"source": "desk", "sequence": 9}`, ""},
		{van + `"advice": {}`, ""},
		{`"sequence": 1, "ended": {}`, "source"},
		{`"source": "büro", "sequence": 1, "ended": {}`, "source"},
		{`"source": "van", "ended": {}`, "sequence"},
		{`"source": "van", "sequence": 1`, "kind"},
		{van + `"replaces": {"source": "van", "sequence": 2}`, "replaces"},
		{van + `"after": {"source": "desk"}, "ended": {}`, "after.sequence"},
		{van + `"visit": {"customer": "a"}`, "visit.wanted"},
		{van + `"visit": {"customer": "depot", "wanted": {}}`, "visit.customer"},
		{van + `"visit": {"customer": "a\u001b", "wanted": {}}`, "visit.customer"},
		{van + `"visit": {"customer": "a", "wanted": {"pickup": "NaN"}}`, "visit.wanted.pickup"},
		{van + `"siteVisit": {"site": "depot", "onBoard": {"deliveries": {"oil": -1}}}`, "site_visit.on_board.deliveries.oil"},
		{van + `"returnVisit": {}`, "return_visit.customer"},
		{van + `"chosen": {"stops": ["a", "a"]}`, "chosen.stops[1]"},
		{van + `"chosen": {"added": [{}]}`, "chosen.added[0].id"},
		{van + `"placed": {"customer": "a", "added": {"id": "b"}}`, "placed.added.id"},
		{van + `"placed": {"customer": "a", "before": "a"}`, "placed.before"},
	} {
		err := daylog.Validate("events[0].", parse(t, "{"+c.event+"}", &restockv1.Event{}))
		if c.field == "" && err != nil || c.field != "" && (!fault.InvalidEvent.Is(err) || fault.From(err).Field != "events[0]."+c.field) {
			t.Errorf("%s: got %v, want an error in %q", c.event, err, c.field)
		}
	}
}
