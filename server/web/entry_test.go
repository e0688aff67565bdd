package web_test

import (
	"net/http/httptest"
	"testing"

	"github.com/restockd/restock/server/web"
)

func TestWhatADriverTypesBecomesAReport(t *testing.T) {
	static := httptest.NewServer(web.Handler())
	t.Cleanup(static.Close)
	page := open(t, phone, static.URL+"/#/drive")

	const (
		both       = `{capacity: 6, layout: "LAYOUT_GOODS_AND_SPACE"}`
		deliveries = `{capacity: 6, layout: "LAYOUT_GOODS"}`
		pickups    = `{capacity: 9000, layout: "LAYOUT_SPACE"}`
	)
	for _, c := range []struct{ vehicle, entry, want string }{
		{both, `goods: "2.5", collected: " 1,25 "`, "2.5 2.25"},
		{both, `goods: "1,250", collected: ",5"`, "1.25 4.25"},
		{both, `goods: "２", collected: "0", owed: "0", left: "0"`, "2 4"},
		{both, `collected: "4", owed: "2.75"`, "-2.75 2"},
		{both, `goods: "1", left: "2"`, "1 -2"},
		{both, `owed: "5", left: "2.5"`, "-5 -2.5"},
		{both, `goods: "1", collected: "4.75", left: "0.5"`, "1 -0.5"},
		// A scale that reads a little high must not look like a shortfall.
		{both, `goods: "3", collected: "3.05"`, "3 0"},
		{both, `goods: "3", collected: "3.1"`, "refused: collected"},
		{both, `goods: "7", collected: "0"`, "refused: goods"},
		{both, ``, "refused: goods"},
		{both, `goods: "1"`, "refused: collected"},
		{both, `goods: "-1", collected: "0"`, "refused: goods"},
		{both, `goods: "1e0", collected: "0"`, "refused: goods"},
		{both, `goods: "1", collected: "1.2.3"`, "refused: collected"},
		{both, `goods: "1", collected: "0", owed: "1"`, "refused: goods"},
		{both, `goods: "1", collected: "1", left: "2"`, "refused: left"},
		{deliveries, `goods: "2"`, "2 4"},
		{deliveries, `owed: "8"`, "-8 6"},
		{pickups, `collected: "1 200,5"`, "0 7799.5"},
		{pickups, `collected: "1,200"`, "refused: collected"},
		{pickups, `collected: "1.200"`, "refused: collected"},
		{pickups, `collected: "1 2"`, "refused: collected"},
		{`{capacity: 900, layout: "LAYOUT_GOODS"}`, `owed: "1,200"`, "refused: owed"},
		{pickups, `left: "40"`, "0 -40"},
	} {
		got := evaluate[string](page, `import("./drive/entry.js")
			.then(({BLANK, readEntry}) => readEntry({...BLANK, %s}, %s, 0))
			.then(({z, r}) => z + " " + r, (error) => "refused: " + error.field)`, c.entry, c.vehicle)
		if got != c.want {
			t.Errorf("{%s} in %s gives %q, want %q", c.entry, c.vehicle, got, c.want)
		}
	}
}
