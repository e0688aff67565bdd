package history

import (
	"slices"

	"github.com/restockd/restock/importer/internal/cargo"
	"github.com/restockd/restock/importer/internal/table"
	"github.com/restockd/restock/internal/laws"
)

// Headers that a sheet of stops has too.
var (
	RouteColumn = &table.Column{Name: "route", Also: []string{
		"route id", "route no", "route number", "route code", "route name", "tour", "round", "vehicle", "vehicle id", "truck", "vehicle no"}}
	IDColumn = &table.Column{Name: "id", Also: []string{
		"stop id", "customer id", "client id", "location id", "site id", "customer no", "customer number", "customer code",
		"stop code", "account", "account no", "account number", "code", "ref", "reference",
		"customer reference", "account id", "account code", "customer account", "location no", "location code", "stop", "customer", "client"}}
	NameHeaders = []string{"stop name", "customer name", "client name", "location name", "site name", "company", "label", "company name", "account name"}
	FlowWords   = [2][]string{
		laws.Delivery: {"delivery", "deliveries", "delivered", "demand", "drop", "drop off"},
		laws.Pickup:   {"pickup", "pickups", "picked up", "collection", "collections", "collected", "returns", "returned"},
	}
)

var (
	// In a log, a plain "id" is as likely to number the visits.
	stopColumn = &table.Column{Name: IDColumn.Name, Also: slices.Concat(IDColumn.Also, []string{"stop no", "stop number"}), Humble: 9}
	nameColumn = &table.Column{Name: "name", Also: slices.Concat(NameHeaders, []string{"location"}), Optional: true}
	dateColumn = &table.Column{Name: "date", Kind: table.Dates, Also: []string{
		"visit date", "delivery date", "service date", "date time", "timestamp", "visited", "visited at", "datum", "fecha", "pickup date", "day"}}
	// A log may have a row for each movement, and say in these what moved.
	movementColumn = &table.Column{Name: "movement", Alias: "type", Optional: true}
	productColumn  = &table.Column{Name: "product", Also: []string{"product name", "product type", "product code"}, Optional: true}
	statusColumn   = &table.Column{Name: "status", Also: []string{"visit status", "statut", "estado", "stato", "outcome"}, Optional: true}

	// These tell apart the days of a log that numbers them within a month or a week.
	yearColumn, monthColumn, weekColumn = &table.Column{Name: "year"}, &table.Column{Name: "month"}, &table.Column{Name: "week"}

	// amountColumns has one for each flow, and one for an amount that does not say which it is.
	amountColumns = [3]*table.Column{
		laws.Delivery: {Name: "delivery", Kind: table.Amount, Also: amountHeaders(FlowWords[laws.Delivery])},
		laws.Pickup:   {Name: "pickup", Kind: table.Amount, Also: amountHeaders(FlowWords[laws.Pickup])},
		anyFlow:       {Name: "amount", Kind: table.Amount, Also: []string{"quantity", "qty", "net weight", "weight", "volume"}, Optional: true},
	}
)

// A cell's flow or product may be left to its row or its table.
const (
	anyFlow    laws.Flow = 2
	anyProduct int       = -1
)

// field is what a column of amounts holds.
type field struct {
	column  *table.Column
	product int
	flow    laws.Flow
}

// Schema describes a log for some vehicle.
type Schema struct {
	table.Schema
	products []cargo.Product
	fields   []field
}

// NewSchema returns the schema with a column for each amount that the vehicle can carry.
func NewSchema(hold cargo.Hold) Schema {
	s := Schema{products: hold.Products(), Schema: table.Schema{
		Holds:    "history",
		Example:  "date,id,delivery,pickup",
		Columns:  []*table.Column{dateColumn, RouteColumn, stopColumn, nameColumn, movementColumn, productColumn, statusColumn, table.UnitColumn},
		Telltale: []*table.Column{dateColumn},
		Foreign:  []string{"lat", "coordinates", "sd", "mean", "next"},
	}}
	add := func(f field) { s.fields, s.Columns = append(s.fields, f), append(s.Columns, f.column) }
	for i, general := range amountColumns {
		flow := laws.Flow(i)
		if hold.Split() {
			add(field{general, anyProduct, flow})
		}
		for p, product := range s.products {
			if flow == anyFlow || product.Flows[flow] {
				add(field{general.For(product.Name), p, flow})
			}
		}
	}
	return s
}

func amountHeaders(words []string) []string {
	var headers []string
	for _, word := range words {
		headers = append(append(headers, word), table.Pairs([]string{word}, []string{"amount", "quantity", "qty", "weight", "volume"})...)
	}
	return headers
}
