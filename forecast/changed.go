package forecast

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"time"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// changedStops compares each customer's recent visits with those before them, and lists
// the largest changes first. Recent is the last four weeks, or the last half of a short journal.
func changedStops(route *restockv1.Route, days []DrivenDay) []*restockv1.ChangedStop {
	const recentDays, fewestRecent, mostListed = 28, 8, 20
	days = slices.DeleteFunc(slices.Clone(days), func(d DrivenDay) bool { return len(d.Day.GetVisits()) == 0 })
	if len(days) == 0 {
		return nil
	}
	days = days[max(len(days)-Memory, 0):]
	last, _ := time.Parse(time.DateOnly, days[len(days)-1].Day.Date)
	since := last.AddDate(0, 0, -recentDays).Format(time.DateOnly)
	split := slices.IndexFunc(days, func(d DrivenDay) bool { return d.Day.Date > since })
	split = max(min(split, len(days)-fewestRecent), len(days)/2)

	visits := make(map[string]*[2][]*restockv1.Visit)
	for i, day := range days {
		for _, visit := range day.Day.Visits {
			if visits[visit.Customer] == nil {
				visits[visit.Customer] = new([2][]*restockv1.Visit)
			}
			period := &visits[visit.Customer][min(i/max(split, 1), 1)]
			*period = append(*period, visit)
		}
	}

	var changed []*restockv1.ChangedStop
	sizes := make(map[*restockv1.ChangedStop]float64)
	for i, customer := range route.GetCustomers() {
		id := cmp.Or(customer.GetId(), strconv.Itoa(i+1))
		if visits[id] == nil {
			continue
		}
		stop := &restockv1.ChangedStop{Customer: id, Name: customer.GetName(), Before: &restockv1.Amounts{}, Recent: &restockv1.Amounts{}}
		for _, c := range columnsOf(route) {
			before, recent := c.amounts(visits[id][0]), c.amounts(visits[id][1])
			if len(before) == 0 || len(recent) == 0 {
				continue
			}
			was, is := stat.Mean(before, nil), stat.Mean(recent, nil)
			if was+is > 0 {
				c.put(stop.Before, laws.Round(was))
				c.put(stop.Recent, laws.Round(is))
			}
			if differ(before, recent) {
				sizes[stop] += math.Abs(is-was) / c.capacity
			}
		}
		if sizes[stop] > 0 {
			changed = append(changed, stop)
		}
	}
	slices.SortStableFunc(changed, func(a, b *restockv1.ChangedStop) int { return cmp.Compare(sizes[b], sizes[a]) })
	return changed[:min(len(changed), mostListed)]
}

func (c column) amounts(visits []*restockv1.Visit) (amounts []float64) {
	for _, visit := range visits {
		if amount, ok := c.recorded(visit); ok {
			amounts = append(amounts, amount)
		}
	}
	return amounts
}

// differ is Welch's test, at a level that seldom errs among a hundred stops, for a change
// of at least a fifth. One typo widens its own sample too much to pass.
func differ(a, b []float64) bool {
	const fewest, level, noticeable = 4, 0.001, 0.2
	if min(len(a), len(b)) < fewest {
		return false
	}
	meanA, varianceA := stat.MeanVariance(a, nil)
	meanB, varianceB := stat.MeanVariance(b, nil)
	change, errorA, errorB := math.Abs(meanA-meanB), varianceA/float64(len(a)), varianceB/float64(len(b))
	if change <= noticeable*meanA || errorA+errorB <= 0 {
		return change > noticeable*meanA
	}
	freedom := (errorA + errorB) * (errorA + errorB) / (errorA*errorA/float64(len(a)-1) + errorB*errorB/float64(len(b)-1))
	return 2*distuv.StudentsT{Sigma: math.Sqrt(errorA + errorB), Nu: freedom}.Survival(change) < level
}
