package history

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/importer/internal/cargo"
	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/source"
	"github.com/restockd/restock/importer/internal/table"
	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// maxVisits limits a route's days, all of which are held in memory.
const maxVisits = 10_000_000

// Day is what the logs record of one route on one date.
type Day struct {
	Date   string
	Visits []*restockv1.Visit
}

// ReadDays returns the days on which the logs have a visit to the route, in order of date.
func ReadDays(files []*source.File, route *restockv1.Route, opts *restockv1.ImportOptions, out *report.Report) ([]Day, error) {
	if len(files) == 0 || len(route.GetCustomers()) == 0 {
		return nil, report.Usage(errors.New("it takes a log, and a route with customers"))
	}
	req := Request{Files: files, Stops: stopsOf(route), Schema: NewSchema(cargo.Of(route)), Options: opts, Table: table.OptionsOf(opts), NeedsDates: true}
	req.Table.Amounts.Unit = route.GetUnit()
	var err error
	if req.Table.Renames, err = table.NewRenames(opts.GetColumns(), req.Schema.Schema); err != nil {
		return nil, report.Usage(err)
	}
	l, err := Open(req, out)
	if err = errors.Join(req.Table.Renames.Unused(), err); err != nil {
		l.Close()
		return nil, err
	}
	defer l.Close()
	if err := l.Read(); err != nil {
		return nil, err
	}
	if req.Table.Amounts.Explain("amounts", out); route.GetUnit() == "" && req.Table.Amounts.Mixed() {
		return nil, fmt.Errorf("%s: the amounts are in several units, and the route names none to convert them to; write its unit in the route", l.Name())
	}
	return l.days(route)
}

func stopsOf(route *restockv1.Route) []Stop {
	products := cargo.Of(route).Products()
	var stops []Stop
	for i, c := range route.GetCustomers() {
		stop := Stop{
			Route: table.Clean(route.GetId()), ID: cmp.Or(table.Clean(c.GetId()), strconv.Itoa(i+1)), Name: c.GetName(),
			Capacity: route.GetCapacity(), Means: make([]float64, 2*len(products)),
		}
		for at := range stop.Means {
			if law := products[at/2].Law(c, laws.Flow(at%2)); law != nil {
				stop.Means[at], _ = laws.Moments(law, products[at/2].Capacity)
			}
		}
		for _, outcome := range c.GetJoint() {
			stop.Means[laws.Delivery] += outcome.GetDelivery() / float64(len(c.GetJoint()))
			stop.Means[laws.Pickup] += outcome.GetPickup() / float64(len(c.GetJoint()))
		}
		stops = append(stops, stop)
	}
	return stops
}

// placed is a visit, and where its first row stands in the logs.
type placed struct {
	*restockv1.Visit
	order [3]uint32
}

func (l *Log) days(route *restockv1.Route) ([]Day, error) {
	byDate, count := map[table.Date][]placed{}, 0
	unrecorded := make([][]string, l.rows.width)
	// The fit is what finds typos. Its laws are not needed, so any spread will do.
	_, err := l.fit(forecast.Spread{CV: 1}, func(stop int, visits []row, recorded []bool) error {
		if count += len(visits); count > maxVisits {
			return fmt.Errorf("%s: more visits than the limit of %d", l.Name(), maxVisits)
		}
		id, matters := cmp.Or(route.GetCustomers()[stop].GetId(), l.Stops[stop].ID), slices.Clone(recorded)
		for slot, mean := range l.Stops[stop].Means {
			if mean > 0 && !recorded[slot] && len(visits) > 0 {
				matters[slot], unrecorded[slot] = true, append(unrecorded[slot], report.Quote(id))
			}
		}
		for _, v := range visits {
			order := [3]uint32{uint32(l.groups[v.group].reader.number), v.number, v.group}
			byDate[v.date] = append(byDate[v.date], placed{l.visit(id, v.amounts, matters), order})
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for slot, ids := range unrecorded {
		if ids != nil {
			l.report.Warnf("%s: no %s is ever recorded at %s, though the route expects one", l.Name(), l.Schema.products[slot/2].Label(laws.Flow(slot%2)), report.List(ids))
		}
	}
	var days []Day
	for _, date := range slices.Sorted(maps.Keys(byDate)) {
		day := Day{Date: date.String()}
		for _, p := range slices.SortedFunc(slices.Values(byDate[date]), func(a, b placed) int { return slices.Compare(a.order[:], b.order[:]) }) {
			day.Visits = append(day.Visits, p.Visit)
		}
		days = append(days, day)
	}
	return days, nil
}

// visit lists an amount without a number as unknown, if the stop has such amounts at all.
func (l *Log) visit(customer string, amounts []float64, matters []bool) *restockv1.Visit {
	wanted := &restockv1.Amounts{}
	visit := &restockv1.Visit{Customer: customer, Wanted: wanted}
	for slot, x := range amounts {
		name, flow := l.Schema.products[slot/2].Name, laws.Flow(slot%2)
		switch byName := [2]*map[string]float64{&wanted.Deliveries, &wanted.Pickups}[flow]; {
		case math.IsNaN(x) && matters[slot] && name == "":
			visit.Unknown = append(visit.Unknown, flow.String())
		case math.IsNaN(x) && matters[slot]:
			visit.Unknown = append(visit.Unknown, [2]string{"deliveries.", "pickups."}[flow]+name)
		case math.IsNaN(x) || !l.Schema.products[slot/2].Flows[flow]:
		case name == "":
			*[2]*float64{&wanted.Delivery, &wanted.Pickup}[flow] = x
		case *byName == nil:
			*byName = map[string]float64{name: x}
		default:
			(*byName)[name] = x
		}
	}
	return visit
}
