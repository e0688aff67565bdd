package demo

import (
	"context"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// How the invented days differ from what the routes say.
const (
	weighedSpread  = 0.4  // of a weighed amount, as a share of its mean
	paceSpread     = 0.12 // of a whole day
	chanceLeftOut  = 0.12 // that a stop is not on a day's list
	chanceClosed   = 0.02
	chanceIgnoring = 0.2 // that the driver drives past an advised restock
	// growingStop has taken growth times its written amounts for the last two weeks.
	growingStop, growth = "3", 2.5
)

var weekdayPace = [7]float64{time.Sunday: 0.8, 1.15, 0.95, 0.9, 1, 1.15, 0.9}

// driver plays one vehicle on one day, through the client as an app would.
type driver struct {
	*client.Workday
	round   round
	route   *restockv1.Route
	random  *rand.Rand
	pace    float64
	daysAgo int
	answer  client.Answer
}

// calendar makes the same day whenever it is asked for it again.
type calendar struct {
	client *client.Client
	seed   uint64
	today  time.Time
}

func (c calendar) date(daysAgo int) time.Time { return c.today.AddDate(0, 0, -daysAgo) }

// begin opens a day, and gets its first load. The caller closes it.
func (c calendar) begin(ctx context.Context, r round, daysAgo int) (*driver, error) {
	d := &driver{round: r, route: r.route(), daysAgo: daysAgo, random: rand.New(rand.NewPCG(c.seed, uint64(r.bearing)<<16|uint64(daysAgo)))}
	d.pace = weekdayPace[c.date(daysAgo).Weekday()] * math.Exp(paceSpread*d.random.NormFloat64())
	options := client.WorkdayOptions{Date: c.date(daysAgo).Format(time.DateOnly)}
	for _, customer := range d.route.Customers {
		if d.random.Float64() >= chanceLeftOut {
			options.Stops = append(options.Stops, customer.Id)
		}
	}
	var err error
	if d.Workday, err = c.client.OpenWorkday(ctx, r.id, options); err != nil {
		return nil, err
	}
	if d.answer, err = d.Advice(ctx); err != nil {
		d.Close()
		return nil, err
	}
	return d, nil
}

func (d *driver) isParked() bool { return len(d.answer.Steps) == 0 }

// advance takes the vehicle to its next customer, or home.
func (d *driver) advance(ctx context.Context) (err error) {
	if d.answer, err = d.Advice(ctx); err != nil { // a dispatcher may have changed the day
		return err
	}
	if d.answer.Action == restockv1.Action_ACTION_RESTOCK && d.random.Float64() < chanceIgnoring {
		if d.answer, err = d.GoOn(ctx); err != nil {
			return err
		}
	}
	switch next := d.answer.NextCustomer; {
	case d.answer.Final:
		d.answer, err = d.End(ctx)
	case d.random.Float64() < chanceClosed:
		d.answer, err = d.Closed(ctx, next)
	default:
		d.answer, err = d.Serve(ctx, next, d.wanted(next))
	}
	return err
}

// wanted draws what a customer turns out to want.
func (d *driver) wanted(id string) *restockv1.Amounts {
	customer, scale := d.round.customer(1), d.pace // as for one that a dispatcher has added
	if i := slices.IndexFunc(d.route.Customers, func(c *restockv1.Customer) bool { return c.Id == id }); i >= 0 {
		customer = d.route.Customers[i]
	}
	if id == growingStop && d.daysAgo <= 14 {
		scale *= growth
	}
	amounts := &restockv1.Amounts{Delivery: d.draw(customer.Delivery, scale), Pickup: d.draw(customer.Pickup, scale), Deliveries: map[string]float64{}}
	for _, product := range slices.Sorted(maps.Keys(customer.Deliveries)) {
		amounts.Deliveries[product] = d.draw(customer.Deliveries[product], scale)
	}
	return amounts
}

func (d *driver) draw(law *restockv1.Law, scale float64) float64 {
	if law == nil {
		return 0
	}
	mean := scale * laws.Mean(law)
	if !d.round.weighed {
		return distuv.Poisson{Lambda: mean, Src: d.random}.Rand()
	}
	const shape = 1 / (weighedSpread * weighedSpread)
	return math.Round(distuv.Gamma{Alpha: shape, Beta: shape / mean, Src: d.random}.Rand())
}
