package demo

import (
	"context"
	"fmt"
	"io"
	"math"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/cmd/restock/internal/narrate"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/simulate"
)

// driveSampledDay plays a driver who meets sampled demands and does as told.
func driveSampledDay(ctx context.Context, w io.Writer, c *client.Client, routeID string, seed uint64) error {
	stored, err := c.GetRoute(ctx, routeID, 0)
	if err != nil {
		return err
	}
	sampler, err := simulate.NewSampler(stored.Route)
	if err != nil {
		return err
	}
	day, err := c.OpenDay(ctx, routeID, stored.Summary.Revision)
	if err != nil {
		return err
	}
	defer day.Close()
	answer, err := day.Start(ctx)
	if err != nil {
		return err
	}

	say, vehicle := narrate.NarratorFor(day.Policy()), demoVehicle{capacity: stored.Route.Capacity}
	fmt.Fprintf(w, "One day on the route %q, with a vehicle that holds %s. Each customer's needs are\n"+
		"known only on arrival. The driver reports what is on board, and the server answers.\n\n", routeID, say.Amount(vehicle.capacity))
	fmt.Fprintf(w, "At the depot.\n  > %s\n", say.Sentence(answer.Decision))
	for _, visit := range sampler.Day(seed, 0) {
		place := narrate.PlaceName(answer.Steps[len(answer.Steps)-1])
		vehicle.follow(answer.Steps)
		delivery, pickup := asWeighed(visit.Delivery), asWeighed(visit.Pickup)
		z, r := vehicle.serve(delivery, pickup)
		if answer, err = day.Report(ctx, answer.NextCustomer, z, r); err != nil {
			return err
		}
		fmt.Fprintf(w, "%s needs %s and hands over %s. Now: %s, %s.\n  > %s\n", place, say.Amount(delivery), say.Amount(pickup),
			surplusOrLack(say, z, "of goods on board", "still owed"), surplusOrLack(say, r, "free", "did not fit"), say.Sentence(answer.Decision))
	}
	_, err = fmt.Fprintf(w, "\nDriven this way a day costs %.1f on average, the least possible on this route.\n", stored.Summary.ExpectedCost)
	return err
}

func surplusOrLack(say narrate.Narrator, amount float64, surplus, lack string) string {
	if amount < 0 {
		return say.Amount(-amount) + " " + lack
	}
	return say.Amount(amount) + " " + surplus
}

// asWeighed rounds as a vehicle's scale would, so that the printed amounts add up.
func asWeighed(amount float64) float64 { return math.Round(amount*100) / 100 }

type demoVehicle struct {
	capacity, goods, collected float64
}

func (v *demoVehicle) follow(steps []*restockv1.Step) {
	for _, step := range steps {
		v.goods = step.GoodsOnDeparture
		v.collected += step.Collect - step.Unload
	}
}

// serve delivers, then collects, as far as possible, and returns what to report.
func (v *demoVehicle) serve(delivery, pickup float64) (z, r float64) {
	z = v.goods - delivery
	v.goods = max(z, 0)
	r = v.capacity - v.goods - v.collected - pickup
	v.collected += pickup + min(r, 0)
	return asWeighed(z), asWeighed(r)
}
