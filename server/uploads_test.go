package server

import (
	"context"
	"os"
	"slices"
	"testing"

	"google.golang.org/grpc/metadata"

	"github.com/restockd/restock/internal/auth"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func exampleUpload(name string) *restockv1.ImportFile {
	return &restockv1.ImportFile{Name: name, Content: must(os.ReadFile("../examples/import/" + name))}
}

func (f *fixture) uploader(fleet string, role auth.Role) (context.Context, restockv1.ImportServiceClient) {
	return metadata.AppendToOutgoingContext(f.ctx, "authorization", "Bearer "+tokenFor(fleet, role, "east", "west")), restockv1.NewImportServiceClient(f.conn)
}

func TestAnUploadBecomesRoutesABacktestAndAJournal(t *testing.T) {
	f := start(t, withTokens(t))
	ctx, uploads := f.uploader("north", auth.Planner)
	history := []*restockv1.ImportFile{exampleUpload("visits.csv")}
	request := &restockv1.ImportStopsRequest{Stops: exampleUpload("stops.csv"), History: history}

	asked := must(uploads.ImportStops(ctx, request))
	want(t, "routes without a capacity", len(asked.Routes), 0)
	want(t, "previews", len(asked.Report.Tables), 2)
	want(t, "the question", asked.Report.Remarks[len(asked.Report.Remarks)-1].Questions[0].Option, "capacity")

	request.Options = &restockv1.ImportOptions{Capacity: 600, Columns: []*restockv1.ColumnChoice{{File: "stops.csv", Column: 3, Name: "lat"}}}
	whole := must(uploads.ImportStops(ctx, request)).Routes[0]
	// The planner may share the stops among rounds.
	rounds := []*restockv1.Route{{Id: "east", Customers: whole.Customers[:4]}, {Id: "west", Customers: whole.Customers[4:]}}
	for _, round := range rounds {
		round.Capacity, round.Learn, round.FittedOn, round.Customers[len(round.Customers)-1].ToNext = whole.Capacity, whole.Learn, whole.FittedOn, nil
		must(f.PutRoute(ctx, &restockv1.PutRouteRequest{Route: round}))
	}

	tried := must(uploads.Backtest(ctx, &restockv1.BacktestRequest{Routes: rounds, History: history, Options: request.Options, FromDate: "2026-08-31"}))
	east := tried.Routes[0]
	want(t, "days driven", east.Days, 6)
	if east.Hindsight.Cost > east.Restock.Cost || east.Hindsight.Saving <= 0 || east.Hindsight.Saving >= 1 {
		t.Errorf("hindsight has %v, and restock %v", east.Hindsight, east.Restock)
	}

	load := &restockv1.ImportDaysRequest{RouteIds: []string{"east", "west"}, History: history, Options: request.Options}
	for _, fresh := range []uint32{80, 0} {
		loaded := must(uploads.ImportDays(ctx, load))
		want(t, "days, and new ones", [2]uint32{loaded.Days, loaded.NewDays}, [2]uint32{80, fresh})
		want(t, "a warning", slices.ContainsFunc(loaded.Report.Remarks, func(r *restockv1.ImportRemark) bool { return r.Level > restockv1.RemarkLevel_REMARK_LEVEL_NOTE }), false)
	}
	day := must(restockv1.NewDayServiceClient(f.conn).GetDay(ctx, &restockv1.GetDayRequest{RouteId: "west", DayId: "2026-01-05"})).Day
	want(t, "the first visit", [2]any{day.Visits[0].Customer, day.Visits[0].Wanted.Delivery}, [2]any{"S05", 77.5})

	other, _ := f.uploader("south", auth.Planner)
	wantKind(t, errorOf(uploads.ImportDays(other, load)), fault.RouteNotFound)
	driver, _ := f.uploader("north", auth.Driver)
	wantKind(t, errorOf(uploads.ImportStops(driver, request)), fault.RoleDenied)
}

func TestUploadsThatAreRefused(t *testing.T) {
	f := start(t, withTokens(t))
	ctx, uploads := f.uploader("north", auth.Planner)
	named := &restockv1.ImportFile{Name: "../examples/import/stops.csv"}
	report := must(uploads.ImportStops(ctx, &restockv1.ImportStopsRequest{Stops: named})).Report
	want(t, "a name without content", report.Remarks[0].Message, "the file is empty")

	limits := must(uploads.GetImportLimits(ctx, &restockv1.GetImportLimitsRequest{}))
	tooMany := slices.Repeat([]*restockv1.ImportFile{named}, int(limits.MaxFiles))
	wantKind(t, errorOf(uploads.ImportStops(ctx, &restockv1.ImportStopsRequest{Stops: named, History: tooMany})), fault.BodyTooLarge)
	wantField(t, errorOf(uploads.ImportStops(ctx, &restockv1.ImportStopsRequest{})), fault.InvalidRequest, "stops")
	wantField(t, errorOf(uploads.Backtest(ctx, &restockv1.BacktestRequest{Routes: []*restockv1.Route{{}}, History: tooMany})), fault.InvalidRoute, "routes[0]")
}
