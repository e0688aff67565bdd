package stops

import (
	"slices"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/importer/history"
	"github.com/restockd/restock/importer/table"
)

func number(name string, also ...string) *table.Column {
	return &table.Column{Name: name, Kind: table.Number, Also: also}
}

var (
	routeColumn = history.RouteColumn
	idColumn    = history.IDColumn
	nameColumn  = &table.Column{Name: "name", Also: []string{
		"stop name", "customer name", "client name", "location name", "site name", "company", "label"}}
	typeColumn     = &table.Column{Name: "type", Also: []string{"stop type", "location type", "kind", "role"}}
	sequenceColumn = &table.Column{Name: "sequence", Also: []string{
		"seq", "stop sequence", "stop order", "visit order", "stop no", "stop number", "position", "order"}}
	latColumn = &table.Column{Name: "lat", Kind: table.Degrees, Also: []string{"latitude", "gps lat", "breitengrad", "latitud"}}
	lonColumn = &table.Column{Name: "lon", Kind: table.Degrees, Also: []string{
		"longitude", "lng", "long", "gps lon", "gps lng", "längengrad", "longitud"}}

	capacityColumn    = number("capacity", "vehicle capacity", "truck capacity")
	toDepotColumn     = legColumn("to_depot", "depot distance")
	fromDepotColumn   = legColumn("from_depot")
	toNextColumn      = legColumn("to_next", "to next stop", "distance to next stop", "next leg")
	correlationColumn = number("correlation", "corr")

	meanWords   = []string{"mean", "average", "avg", "expected"}
	sdWords     = []string{"sd", "std", "stdev", "std dev", "standard deviation", "sigma"}
	meanColumns = [2]*table.Column{
		forecast.Delivery: number("delivery_mean", slices.Concat(pairs(history.DeliveryWords, meanWords), history.DeliveryWords, meanWords)...),
		forecast.Pickup:   number("pickup_mean", slices.Concat(pairs(history.PickupWords, meanWords), history.PickupWords)...),
	}
	sdColumns = [2]*table.Column{
		forecast.Delivery: number("delivery_sd", slices.Concat(pairs(history.DeliveryWords, sdWords), sdWords)...),
		forecast.Pickup:   number("pickup_sd", pairs(history.PickupWords, sdWords)...),
	}

	amountColumns = []*table.Column{meanColumns[forecast.Delivery], sdColumns[forecast.Delivery], meanColumns[forecast.Pickup], sdColumns[forecast.Pickup], capacityColumn}
	legColumns    = []*table.Column{toDepotColumn, fromDepotColumn, toNextColumn}

	// Schema describes a sheet of stops.
	Schema = table.Schema{
		Example: "id,name,lat,lon,delivery_mean,delivery_sd",
		Columns: slices.Concat(
			[]*table.Column{routeColumn, idColumn, nameColumn, typeColumn, sequenceColumn, latColumn, lonColumn, correlationColumn},
			amountColumns, legColumns),
		Telltale: []*table.Column{latColumn, toNextColumn, sdColumns[forecast.Delivery], sdColumns[forecast.Pickup]},
	}
)

func legColumn(name string, also ...string) *table.Column {
	return number(name, append(pairs([]string{name}, []string{"distance", "cost", "time"}), also...)...)
}

// pairs joins each word of one list to each of the other, both ways round.
func pairs(first, second []string) []string {
	var headers []string
	for _, a := range first {
		for _, b := range second {
			headers = append(headers, a+" "+b, b+" "+a)
		}
	}
	return headers
}

// role is what a row is.
type role int

const (
	customer role = iota
	depot
	site
)

// roles maps the Key of a type cell. Any other type is a kind of customer.
var roles = map[string]role{
	"depot": depot, "start": depot, "end": depot,
	"site": site, "reload": site, "reloadsite": site, "reloadpoint": site, "refill": site, "satellite": site,
	"tip": site, "dump": site, "landfill": site, "disposal": site, "transferstation": site,
}
