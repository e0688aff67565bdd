package stops

import (
	"slices"

	"github.com/restockd/restock/importer/internal/cargo"
	"github.com/restockd/restock/importer/internal/history"
	"github.com/restockd/restock/importer/internal/table"
	"github.com/restockd/restock/internal/laws"
)

var (
	routeColumn    = history.RouteColumn
	idColumn       = history.IDColumn
	nameColumn     = &table.Column{Name: "name", Also: history.NameHeaders}
	typeColumn     = &table.Column{Name: "type", Also: []string{"stop type", "location type", "kind", "role"}}
	doesColumn     = &table.Column{Name: "does", Optional: true}
	dayColumn      = &table.Column{Name: "day", Also: []string{"visit day", "delivery day", "pickup day", "route day"}, Optional: true}
	sequenceColumn = &table.Column{Name: "sequence", Also: []string{
		"seq", "stop sequence", "stop order", "visit order", "stop no", "stop number", "position", "order", "visit sequence"}}

	latColumn   = &table.Column{Name: "lat", Kind: table.Degrees, Also: []string{"latitude", "gps lat", "breitengrad", "latitud", "customer lat", "stop lat", "location lat"}}
	lonColumn   = &table.Column{Name: "lon", Kind: table.Degrees, Also: []string{"longitude", "lng", "long", "gps lon", "gps lng", "längengrad", "longitud", "customer lon", "stop lon", "location lon"}}
	pointColumn = &table.Column{Name: "coordinates", Also: []string{"lat lon", "gps", "gps coordinates"}, Optional: true}

	capacityColumn    = &table.Column{Name: "capacity", Kind: table.Capacity, Also: []string{"vehicle capacity", "truck capacity"}}
	correlationColumn = &table.Column{Name: "correlation", Kind: table.Number, Also: []string{"corr"}}

	toDepotColumn      = legColumn("to_depot", "depot distance")
	fromDepotColumn    = legColumn("from_depot")
	toNextColumn       = legColumn("to_next", "to next stop", "distance to next stop", "next leg", "next stop distance", "to next customer", "distance to next customer")
	fromPreviousColumn = legColumn("from_previous", "from previous stop", "distance from previous stop", "previous leg", "previous stop distance",
		"from previous customer", "distance from previous customer", "distance to previous", "distance to previous stop")
	legColumns = []*table.Column{toDepotColumn, fromDepotColumn, toNextColumn, fromPreviousColumn}

	meanWords = []string{"mean", "average", "avg", "expected"}
	sdWords   = []string{"sd", "std", "stdev", "std dev", "standard deviation", "sigma"}
)

func legColumn(name string, also ...string) *table.Column {
	return &table.Column{Name: name, Kind: table.Leg, Also: append(table.Pairs([]string{name}, []string{"distance", "cost", "time"}), also...)}
}

// amount is the two columns that state one flow of one product.
type amount struct {
	product  int
	flow     laws.Flow
	mean, sd *table.Column
}

// schema describes a sheet of stops for some vehicle.
type schema struct {
	table.Schema
	products []cargo.Product
	amounts  []amount
}

// newSchema gives the headers that name no flow to the one that the user chose. Without a
// choice, a plain "mean" is a delivery's.
func newSchema(hold cargo.Hold, chosen string) schema {
	s := schema{products: hold.Products(), Schema: table.Schema{
		Holds:   "stops",
		Example: "id,name,lat,lon,delivery_mean,delivery_sd",
		Columns: slices.Concat([]*table.Column{routeColumn, dayColumn, idColumn, nameColumn, typeColumn, doesColumn, sequenceColumn,
			latColumn, lonColumn, pointColumn, correlationColumn, capacityColumn, table.UnitColumn}, legColumns),
		Telltale: []*table.Column{latColumn, pointColumn, toDepotColumn, toNextColumn},
		Foreign:  []string{"date"},
	}}
	for i, named := range history.FlowWords {
		flow := laws.Flow(i)
		sd := &table.Column{Name: flow.String() + "_sd", Kind: table.Amount, Also: table.Pairs(named, sdWords)}
		mean := &table.Column{Name: flow.String() + "_mean", Kind: table.Amount, Alias: flow.String(), Also: slices.Concat(table.Pairs(named, meanWords), named)}
		if chosen == flow.String() || chosen == "" && flow == laws.Delivery {
			mean.Also, sd.Also = append(mean.Also, meanWords...), append(sd.Also, sdWords...)
		}
		if chosen == flow.String() {
			mean.Also = append(mean.Also, "amount")
		}
		for p, product := range s.products {
			if a := (amount{p, flow, mean.For(product.Name), sd.For(product.Name)}); product.Flows[flow] {
				a.mean.SD = a.sd
				s.amounts, s.Columns, s.Telltale = append(s.amounts, a), append(s.Columns, a.mean, a.sd), append(s.Telltale, a.sd)
			}
		}
	}
	return s
}
