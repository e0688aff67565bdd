package forecast

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/internal/laws"
	"github.com/restockd/restock/internal/roads"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// mostLoads is the largest amount, in capacities, that a driver can report.
const mostLoads = 100

// readDays checks the days, puts them in order, and finds those to measure.
func (b *backtest) readDays(days []*restockv1.Day) error {
	for _, bound := range [][2]string{{"from", b.From}, {"to", b.To}} {
		if err := daylog.CheckDate(bound[0], bound[1]); err != nil && bound[1] != "" {
			return err
		}
	}
	var oversized []string
	for _, day := range slices.SortedStableFunc(slices.Values(days), byDate) {
		if err := checkDay(day); err != nil {
			return err
		}
		if b.To != "" && day.Date > b.To {
			continue
		}
		b.recorded = append(b.recorded, day)
		visits := oneEach(b.route, b.roads, day.Visits)
		slices.SortFunc(visits, func(x, y *restockv1.Visit) int {
			first, _ := b.roads.Find(x.Customer)
			second, _ := b.roads.Find(y.Customer)
			return cmp.Compare(first, second)
		})
		if tooLarge(b.route, visits) {
			oversized = append(oversized, day.Date)
		} else if len(visits) > 0 {
			b.days = append(b.days, testedDay{date: day.Date, visits: visits})
		}
	}
	if len(oversized) > 0 {
		b.warn("%s left out, for an amount of over %d times the capacity", listed(oversized, "is", "are"), mostLoads)
	}
	return b.findFirst()
}

func checkDay(day *restockv1.Day) error {
	if err := daylog.CheckDate("date", day.GetDate()); err != nil {
		return fmt.Errorf("a backtest needs each day's date: %w", err)
	}
	for _, visit := range day.Visits {
		if err := daylog.CheckVisit("visit", visit); err != nil {
			return fmt.Errorf("%s: %w", day.Date, err)
		}
	}
	return nil
}

func (b *backtest) findFirst() error {
	if len(b.days) == 0 {
		return fault.InvalidRequest.Errorf("no day%s has a visit to a customer of route %q", b.upTo(), b.route.Id)
	}
	last := b.days[len(b.days)-1].date
	switch fitted := b.route.GetFittedOn().GetLastDay(); {
	case b.From > last:
		return fault.InvalidRequest.Fieldf("from", "%s is after the last recorded day%s, which is %s", b.From, b.upTo(), last)
	case b.From != "":
		b.first = slices.IndexFunc(b.days, func(day testedDay) bool { return day.date >= b.From })
	case fitted < last:
		b.first = slices.IndexFunc(b.days, func(day testedDay) bool { return day.date > fitted })
	default:
		b.first = len(b.days) / 3
	}
	return nil
}

func (b *backtest) upTo() string {
	if b.To == "" {
		return ""
	}
	return " up to " + b.To
}

// oneEach adds up a day's visits to each customer, in order of the first, and leaves out
// customers that the map does not have.
func oneEach(route *restockv1.Route, m *roads.Map, visits []*restockv1.Visit) (joined []*restockv1.Visit) {
	positions := make(map[string]int, len(visits))
	for _, visit := range visits {
		if place, ok := m.Find(visit.GetCustomer()); !ok || m.Customer(place) == nil {
			continue
		}
		position, seen := positions[visit.Customer]
		if !seen {
			positions[visit.Customer], joined = len(joined), append(joined, visit)
			continue
		}
		sum := &restockv1.Visit{Customer: visit.Customer, Wanted: &restockv1.Amounts{}, Unknown: slices.Concat(joined[position].Unknown, visit.Unknown)}
		for _, c := range columnsOf(route) {
			c.put(sum.Wanted, c.of(joined[position].Wanted)+c.of(visit.Wanted))
		}
		joined[position] = sum
	}
	return joined
}

func tooLarge(route *restockv1.Route, visits []*restockv1.Visit) bool {
	return slices.ContainsFunc(columnsOf(route), func(c column) bool {
		return slices.ContainsFunc(visits, func(visit *restockv1.Visit) bool { return c.of(visit.Wanted) > mostLoads*c.capacity })
	})
}

// keepFutureOut deals with laws that were fitted on days that are to be measured. A
// forecast sets those aside by itself, once it has a day to go on.
func (b *backtest) keepFutureOut() (err error) {
	fitted, from := b.route.GetFittedOn().GetLastDay(), b.days[b.first].date
	if fitted < from {
		return nil
	}
	seen := fmt.Sprintf("the route's laws were fitted on days up to %s", fitted)
	if from == b.days[0].date {
		if b.first = slices.IndexFunc(b.days, func(day testedDay) bool { return day.date > from }); b.first < 0 {
			return fault.InvalidRequest.Fieldf("from", "%s, and no earlier day is recorded to take their place", seen)
		}
		b.warn("%s is only learnt from, since nothing is known from before it", from)
	}
	if b.route.Learn {
		b.warn("%s, so up to then they are set aside, and each day is forecast from the days before it alone", seen)
		return nil
	}
	b.warn("%s, so they are fitted again on the days before %s", seen, b.days[b.first].date)
	if b.route, err = refitted(b.route, b.roads, b.days[:b.first]); err != nil {
		return fault.InvalidRequest.Fieldf("from", "too few days come before it to fit the laws on: %v", err)
	}
	b.roads, err = roads.New(b.route)
	return err
}

// refitted returns a route with the laws that an import of some days would give it.
func refitted(route *restockv1.Route, m *roads.Map, days []testedDay) (*restockv1.Route, error) {
	route = proto.CloneOf(route)
	route.FittedOn = nil
	for _, customer := range route.Customers {
		clearLaws(customer)
	}
	// With compartments each amount is fitted alone; without, the two are fitted together.
	size := 1
	if len(route.Compartments) == 0 {
		size = 2
	}
	for columns := range slices.Chunk(columnsOf(route), size) {
		samples := make([]*Sample, len(route.Customers))
		for i := range samples {
			samples[i] = NewSample(columns[0].capacity, len(samples))
		}
		for _, day := range days {
			for _, visit := range day.visits {
				amounts := laws.Visit{math.NaN(), math.NaN()}
				for _, c := range columns {
					if amount, ok := c.recorded(visit); ok {
						amounts[c.flow] = amount
					}
				}
				place, _ := m.Find(visit.Customer)
				samples[place-1].Add(amounts[laws.Delivery], amounts[laws.Pickup])
			}
		}
		fitted, err := Fit(samples, Spread{})
		if err != nil {
			return nil, err
		}
		for i, customer := range route.Customers {
			customer.Correlation = fitted[i].Correlation
			for _, c := range columns {
				c.setLaw(customer, [...]*restockv1.Law{fitted[i].Delivery, fitted[i].Pickup}[c.flow])
			}
		}
	}
	return route, nil
}
