package importer_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/restockd/restock/importer"
	"github.com/restockd/restock/importer/internal/importtest"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func text(name, content string) importer.File { return importer.Bytes(name, []byte(content)) }

func ExampleStops() {
	sheet := importer.Sheet{Stops: importer.Bytes("north.csv", []byte("Kunde;Breite;Länge;Abholung (t)\nDepot;52,37;4,89;\nMühle;52,41;4,98;0,25\n"))}
	result, report, err := importer.Stops(context.Background(), sheet, &restockv1.ImportOptions{Capacity: 1000, Unit: "kg", Cv: 0.3})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(report.Remarks[len(report.Remarks)-2].Line)
	customer := result.Routes[0].Customers[0]
	fmt.Println(customer.Id, customer.Pickup.GetGamma().GetMean())
	// Output:
	// amounts: converted from t to kg
	// Mühle 250
}

func lastRemark(report *restockv1.ImportReport) *restockv1.ImportRemark {
	return report.Remarks[len(report.Remarks)-1]
}

func TestAnErrorIsTakenApartForThePage(t *testing.T) {
	sheet := importer.Sheet{
		Stops:   text("stops.csv", "id,to_depot\nA,1\n"),
		History: []importer.File{text("my: log; 1.csv", "date,id,Pickup (kg)\n1,A,2\n2,A,\n")},
	}
	_, report, err := importer.Stops(t.Context(), sheet, &restockv1.ImportOptions{Capacity: 9})
	importtest.Equal(t, lastRemark(report), &restockv1.ImportRemark{
		Level: restockv1.RemarkLevel_REMARK_LEVEL_ERROR, Line: err.Error(), File: "my: log; 1.csv", Row: 3, Column: 3,
		Message:   "the cell has no number, which could mean nothing or not recorded",
		Questions: []*restockv1.ImportQuestion{{Option: "blank_amounts", Choices: []string{"zero", "unknown"}}},
	})
	importtest.Equal(t, report.Tables[1].Columns[2], &restockv1.PreviewColumn{Header: "Pickup (kg)", Name: "pickup"})
	importtest.Equal(t, report.Tables[1].Rows[0], &restockv1.PreviewRow{Number: 2, Cells: []string{"1", "A", "2"}})
}

func TestUnknownHeadersAreShownAndCanBeChosenByNumber(t *testing.T) {
	sheet := importer.Sheet{Stops: text("s.csv", "Müşteri;Uzaklık;Miktar\nA;4;7\n"), History: []importer.File{text("l.csv", "Tarih;Müşteri;Miktar\n2026-01-05;A;3\n")}}
	opts := &restockv1.ImportOptions{Capacity: 9, Law: "poisson"}
	_, report, err := importer.Stops(t.Context(), sheet, opts)
	importtest.Refused(t, err, "no row names the columns")
	importtest.Equal(t, []string{report.Tables[0].Columns[1].Header, report.Tables[1].Holds}, []string{"Uzaklık", "history"})

	opts.Columns = []*restockv1.ColumnChoice{
		{File: "s.csv", Column: 1, Name: "id"}, {File: "s.csv", Column: 2, Name: "to_depot"}, {File: "l.csv", Column: 3, Name: "pickup"}}
	result, _, err := importer.Stops(t.Context(), sheet, opts)
	if err != nil {
		t.Fatal(err)
	}
	importtest.Equal(t, result.Routes[0].Customers[0], importtest.Route(t, "customers: [{id: A, to_depot: 4, pickup: {poisson: {mean: 3}, max: 18}}]").Customers[0])
}

func TestBytesAreNeverAPath(t *testing.T) {
	_, _, err := importer.Stops(t.Context(), importer.Sheet{Stops: importer.Bytes("../examples/import/stops.csv", nil)}, &restockv1.ImportOptions{Capacity: 9})
	importtest.Refused(t, err, "the file is empty")
}

func TestWrongOptions(t *testing.T) {
	for flag, opts := range map[string]*restockv1.ImportOptions{
		"--same-day":    {SameDay: "sum"},
		"--capacity":    {Capacity: -1},
		"--depot-at":    {DepotAt: &restockv1.Location{Lat: 91}},
		"--compartment": {Compartments: []*restockv1.Compartment{{Id: "a"}}},
		"--column":      {Capacity: 1, Columns: []*restockv1.ColumnChoice{{Name: "colour", Header: "x"}}},
	} {
		_, _, err := importer.Stops(t.Context(), importer.Sheet{Stops: text("s.csv", "id,to_depot,pickup\nA,1,1\n")}, opts)
		if importtest.Refused(t, err, flag); !errors.Is(err, importer.ErrUsage) {
			t.Errorf("%v is not wrong usage", err)
		}
	}
}

func TestACancelledImportStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := importer.Stops(ctx, importer.Sheet{Stops: text("s.csv", "id\nA\n")}, nil); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

// visits returns a route's days as "date id-delivery+pickup ...".
func visits(t *testing.T, route string, opts *restockv1.ImportOptions, logs ...importer.File) (string, error) {
	t.Helper()
	days, _, err := importer.Visits(t.Context(), importtest.Route(t, route), logs, opts)
	var parts []string
	for _, day := range days {
		parts = append(parts, day.Date)
		for _, v := range day.Visits {
			parts = append(parts, strings.NewReplacer("map[]", "", "[]", "").Replace(
				fmt.Sprintf("%s-%v+%v%v%v%v", v.Customer, v.Wanted.Delivery, v.Wanted.Pickup, v.Wanted.Deliveries, v.Wanted.Pickups, v.Unknown)))
		}
	}
	return strings.Join(parts, " "), err
}

const north = `{id: north, unit: kg, capacity: 900, customers: [{delivery: {fixed: 1}}, {id: "=b", name: Kiosk, pickup: {fixed: 1}}]}`

func TestVisitsComeByDateInTheLogsOrder(t *testing.T) {
	first := text("a.csv", "date,id,delivery (t),pickup (t)\n2026-01-12,'=b,,0.004\n2026-01-05,1,0.001,0\n2026-01-12,1,0.003,0\n2026-01-05,Kiosk,,\n")
	second := text("b.csv", "date,id,delivery\n2026-01-12,1,0.5\n2026-01-19,=b,0\n")
	got, _ := visits(t, north, &restockv1.ImportOptions{BlankAmounts: "unknown"}, first, second, first)
	importtest.Equal(t, got, "2026-01-05 1-1+0 2026-01-12 =b-0+4[delivery] 1-3.5+0 2026-01-19 =b-0+0[pickup]")

	got, _ = visits(t, north, &restockv1.ImportOptions{BlankAmounts: "zero", SameDay: "separate"}, first, second)
	importtest.Equal(t, got, "2026-01-05 1-1+0 =b-0+0 2026-01-12 =b-0+4 1-3+0 1-0.5+0 2026-01-19 =b-0+0[pickup]")
}

func TestVisitsByProduct(t *testing.T) {
	const split = `{compartments: [{id: paper, capacity: 9}, {id: plastic, capacity: 9}], customers: [{pickups: {paper: {fixed: 1}, plastic: {fixed: 1}}}]}`
	got, _ := visits(t, split, nil, text("l.csv", "date,id,# Paper,% Paper,# Plastic\n2026-01-05,1,3,0.5,2\n"))
	importtest.Equal(t, got, "2026-01-05 1-0+0map[paper:3 plastic:2]")
	got, _ = visits(t, split, nil, text("l.csv", "date,id,pickup:paper\n2026-01-05,1,3\n"))
	importtest.Equal(t, got, "2026-01-05 1-0+0map[paper:3][pickups.plastic]")
}

func TestVisitsThatAreRefused(t *testing.T) {
	for log, want := range map[string]string{
		"id,delivery\n1,1\n":                 "no column is headed date",
		"date,id,delivery (l)\n1,1,1\n":      `"l" does not convert to "kg"`,
		"date,id,delivery\n03/04/2026,1,1\n": "--date-order",
	} {
		_, err := visits(t, north, nil, text("l.csv", log))
		importtest.Refused(t, err, "l.csv", want)
	}
}

// workbook has a sheet for each name and text, whose rows are parted by bars.
func workbook(t *testing.T, merges []string, sheets ...string) importer.File {
	book := excelize.NewFile()
	defer book.Close()
	var faults []error
	for i := 0; i < len(sheets); i += 2 {
		_, err := book.NewSheet(sheets[i])
		faults = append(faults, err)
		for n, row := range strings.Split(sheets[i+1], "|") {
			faults = append(faults, book.SetSheetRow(sheets[i], fmt.Sprint("A", n+1), new(strings.Split(row, ","))))
		}
	}
	for _, merge := range merges {
		from, to, _ := strings.Cut(merge, ":")
		faults = append(faults, book.MergeCell(sheets[0], from, to))
	}
	content, err := book.WriteToBuffer()
	if err := errors.Join(append(faults, err)...); err != nil {
		t.Fatal(err)
	}
	return importer.Bytes("book.xlsx", content.Bytes())
}

func TestLogsInWorkbooks(t *testing.T) {
	const want = "2026-01-05 1-1+0 2026-02-05 1-2+0"
	for name, book := range map[string]importer.File{
		"a sheet a month":     workbook(t, nil, "Jan", "date,id,delivery|2026-01-05,1,1", "Stops", "id,lat,lon,day,delivery|1,50,4,1,9", "Feb", "id,date,delivered|1,2026-02-05,2"),
		"its days by number":  workbook(t, nil, "Januar 2026", "day,id,delivery|5,1,1", "2026-02", "day,id,delivery|5,1,2"),
		"a column a day":      workbook(t, nil, "janvier 2026", "Livraisons|id,4,5|1,,1", "février 2026", "Livraisons|id,4,5|1,,2"),
		"a sheet a day":       workbook(t, nil, "2026-01-05", "id,delivery|1,1", "5 Feb 2026", "id,delivery|1,2"),
		"merged stops":        workbook(t, []string{"A2:A3"}, "Log", "id,date,delivery|1,2026-01-05,1|,2026-02-05,2"),
		"a visit of two rows": workbook(t, []string{"A2:A3", "B2:B3", "C2:C3"}, "Log", "id,date,delivery,note|1,2026-01-05,1,a|,,,b|1,2026-02-05,2"),
	} {
		if got, err := visits(t, north, nil, book); got != want {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
	_, err := visits(t, north, nil, workbook(t, nil, "Jan", "day,id,delivery|5,1,1", "Feb", "day,id,delivery|5,1,2"))
	importtest.Refused(t, err, `sheet "Jan": row 2`, "without its month and year")
	_, err = visits(t, north, nil, workbook(t, []string{"C2:D2"}, "Log", "date,id,delivery,pickup|2026-01-05,1,7"))
	importtest.Refused(t, err, `column C (delivery): "7" is merged`)
}

func TestASheetOfDepotsServesTheOthers(t *testing.T) {
	book := workbook(t, nil, "Sites", "id,type,lat,lon|H,depot,50,4|T,tip,50.3,4", "North", "id,lat,lon,pickup|A,50.1,4,2", "South", "pickup,id,lat,lon|3,B,49.9,4")
	result, _, err := importer.Stops(t.Context(), importer.Sheet{Stops: book}, &restockv1.ImportOptions{Capacity: 9})
	if err != nil {
		t.Fatal(err)
	}
	importtest.Equal(t, []any{result.Routes[0].Id, result.Routes[1].Id, result.Routes[1].Legs.Places}, []any{"North", "South", []string{"depot", "T", "B"}})
}

func TestAMatrixIsKept(t *testing.T) {
	sheet := importer.Sheet{
		Stops:  text("s.csv", "id,delivery\ndepot,\nA,1\nB,1\nC,1\n"),
		Matrix: text("m.json", `{"durations": [[0, 100, 200, 300], [110, 0, -0.3, null], [210, 20, 0, 30], [310, 40, 50, 0]]}`),
	}
	result, report, err := importer.Stops(t.Context(), sheet, &restockv1.ImportOptions{Capacity: 9, Cv: 0.1})
	if err != nil {
		t.Fatal(err)
	}
	importtest.Equal(t, result.Routes[0].Legs.Costs, []float64{0, 100, 200, 300, 110, 0, 0, 30, 210, 20, 0, 30, 310, 40, 50, 0})
	importtest.Said(t, []string{fmt.Sprint(report)}, "-0.3 is slightly below 0", "estimated by the cheapest chain")
}

func FuzzStops(f *testing.F) {
	f.Add("Mon\nid,type,coordinates,Abholung (t),sd\nd,depot,\"50, 4\",,\nT,tip,50.2 4.1,,\nA,,50.1;4,0.2,0.1\nTotal,,,0.2,\n", "")
	f.Add("route,day,name,to_depot,from_previous\nN,Mo/Di,a,1:05,2\n,,b,3,1\n", "date,a,b\n5 März 2026,1 kg,closed\n,-,2\n")
	f.Add("id,to_depot\na,1\n", "2026-01-05\nid,type,qty,unit\na,drop,1,t\n,pickup,2,kg\nid,2026-01-06\n")
	f.Fuzz(func(t *testing.T, sheet, log string) {
		files := importer.Sheet{Stops: text("s.csv", sheet)}
		if log != "" {
			files.History = []importer.File{text("l.csv", log)}
		}
		result, report, err := importer.Stops(t.Context(), files, &restockv1.ImportOptions{Capacity: 1000})
		if err == nil {
			importtest.Usable(t, result.Routes)
		} else if lastRemark(report).Level != restockv1.RemarkLevel_REMARK_LEVEL_ERROR {
			t.Errorf("the report lacks the error %v", err)
		}
	})
}
