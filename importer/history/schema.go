package history

import (
	"slices"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/importer/table"
)

// Headers that a sheet of stops has too.
var (
	RouteColumn = &table.Column{Name: "route", Also: []string{
		"route id", "route no", "route number", "route code", "route name", "tour", "round", "vehicle", "vehicle id", "truck"}}
	IDColumn = &table.Column{Name: "id", Also: []string{
		"stop id", "customer id", "client id", "location id", "site id", "customer no", "customer number", "customer code",
		"stop code", "account", "account no", "account number", "code", "ref", "reference", "stop", "customer", "client"}}
	DeliveryWords = []string{"delivery", "deliveries", "delivered", "demand", "drop", "drop off"}
	PickupWords   = []string{"pickup", "pickups", "picked up", "collection", "collections", "collected", "returns", "returned"}
)

var (
	// In a log, a plain "id" is as likely to number the visits.
	stopColumn = &table.Column{Name: IDColumn.Name, Also: slices.Concat(IDColumn.Also, []string{"stop no", "stop number", "name", "customer name", "stop name"}), Humble: 9}
	dateColumn = &table.Column{Name: "date", Kind: table.Dates, Also: []string{
		"visit date", "delivery date", "service date", "date time", "timestamp", "visited", "visited at", "datum", "fecha", "day"}}
	amountColumns = [2]*table.Column{
		forecast.Delivery: {Name: "delivery", Kind: table.Number, Also: amountHeaders(DeliveryWords)},
		forecast.Pickup:   {Name: "pickup", Kind: table.Number, Also: amountHeaders(PickupWords)},
	}

	// Schema describes a log.
	Schema = table.Schema{
		Example:  "date,id,delivery,pickup",
		Columns:  []*table.Column{dateColumn, RouteColumn, stopColumn, amountColumns[forecast.Delivery], amountColumns[forecast.Pickup]},
		Telltale: []*table.Column{dateColumn},
	}
)

func amountHeaders(words []string) []string {
	var headers []string
	for _, word := range words {
		headers = append(headers, word)
		for _, measure := range []string{"amount", "quantity", "qty", "weight", "volume"} {
			headers = append(headers, word+" "+measure, measure+" "+word)
		}
	}
	return headers
}
