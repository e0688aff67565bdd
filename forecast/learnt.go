package forecast

import (
	"slices"
	"time"

	"github.com/restockd/restock/forecast/internal/fit"
	"github.com/restockd/restock/forecast/internal/learn"
	"github.com/restockd/restock/internal/laws"
	"github.com/restockd/restock/internal/roads"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// learnt has an outlook on each column for each of the route's customers, then for each
// other customer that was recorded, and last for a stranger.
type learnt struct {
	columns      []column
	results      []*learn.Result
	positions    map[string]int
	correlations []float64
}

func weekdayOf(date string) time.Weekday {
	day, _ := time.Parse(time.DateOnly, date)
	return day.Weekday()
}

// learn forecasts every column. With setAside, a column that has visits ignores its written laws.
func (f *Forecast) learn(date string, past []*restockv1.Day, setAside bool) *learnt {
	own := f.roads.Customers()
	l := &learnt{columns: columnsOf(f.route), positions: make(map[string]int, own)}
	for i := range own {
		l.positions[f.roads.ID(roads.Place(i+1))] = i
	}
	weekdays := make([]time.Weekday, 0, len(past)+1)
	var visitors []int // the position of each visit's customer
	for _, day := range past {
		weekdays = append(weekdays, weekdayOf(day.Date))
		for _, visit := range day.Visits {
			position, known := l.positions[visit.GetCustomer()]
			if !known {
				position = len(l.positions)
				l.positions[visit.GetCustomer()] = position
			}
			visitors = append(visitors, position)
		}
	}
	weekdays = append(weekdays, weekdayOf(date))

	var surprises [2][][]learn.Visit
	for _, c := range l.columns {
		stops := recordedStops(c, past, visitors, len(l.positions)+1)
		recorded := slices.ContainsFunc(stops, func(s learn.Stop) bool { return len(s.Visits) > 0 })
		for i := range stops {
			if stops[i].Unwritten = i >= own || setAside && recorded; !stops[i].Unwritten {
				stops[i].Written = c.law(f.route.Customers[i])
			}
		}
		result, theirs := learn.Learn(learn.Series{Capacity: c.capacity, Weekdays: weekdays, Stops: stops})
		l.results, surprises[c.flow] = append(l.results, result), theirs
	}

	l.correlations = make([]float64, len(l.positions)+1)
	for i := 0; i < len(l.correlations) && len(f.route.GetCompartments()) == 0; i++ {
		if i < own && !setAside {
			l.correlations[i] = writtenCorrelation(f.route.Customers[i])
		}
		l.correlations[i] = fit.Correlation(pairsOf(surprises[laws.Delivery][i], surprises[laws.Pickup][i]), l.correlations[i])
	}
	return l
}

// recordedStops sorts one column of the visits by stop. A day's visits to one stop add up.
func recordedStops(c column, past []*restockv1.Day, visitors []int, count int) []learn.Stop {
	stops, counts, room := make([]learn.Stop, count), make([]int, count), make([]learn.Visit, len(visitors))
	for _, position := range visitors {
		counts[position]++
	}
	for i := range stops {
		stops[i].Visits, room = room[:0:counts[i]], room[counts[i]:]
	}
	for d, day := range past {
		for i, visit := range day.Visits {
			s := &stops[visitors[i]]
			switch amount, ok := c.recorded(visit); {
			case !ok:
			case len(s.Visits) > 0 && s.Visits[len(s.Visits)-1].Day == d:
				s.Visits[len(s.Visits)-1].Amount += amount
			default:
				s.Visits = append(s.Visits, learn.Visit{Day: d, Amount: amount})
			}
		}
		visitors = visitors[len(day.Visits):]
	}
	return stops
}

func writtenCorrelation(customer *restockv1.Customer) float64 {
	if len(customer.GetJoint()) > 0 {
		return jointOf(customer.Joint).correlation()
	}
	return customer.GetCorrelation()
}

// pairsOf joins the deliveries and pickups of the same days.
func pairsOf(deliveries, pickups []learn.Visit) (pairs []laws.Visit) {
	for len(deliveries) > 0 && len(pickups) > 0 {
		d, p := deliveries[0], pickups[0]
		if d.Day == p.Day {
			pairs = append(pairs, laws.Visit{d.Amount, p.Amount})
		}
		if d.Day <= p.Day {
			deliveries = deliveries[1:]
		}
		if p.Day <= d.Day {
			pickups = pickups[1:]
		}
	}
	return pairs
}
