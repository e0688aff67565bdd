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
func driveSampledDay(ctx context.Context, w io.Writer, c *client.Client, routeID, date string, seed uint64) error {
	stored, err := c.GetRoute(ctx, routeID, 0)
	if err != nil {
		return err
	}
	sampler, err := simulate.NewSampler(stored.Route)
	if err != nil {
		return err
	}
	day, err := c.OpenWorkday(ctx, routeID, client.WorkdayOptions{Date: date})
	if err != nil {
		return err
	}
	defer day.Close()
	answer, err := day.Advice(ctx)
	if err != nil {
		return err
	}

	say := narrate.NarratorFor(day.Policy())
	fmt.Fprintf(w, "One day on the route %q, with a vehicle that holds %s. Each customer's needs are\n"+
		"known only on arrival. The driver reports what is on board, and the server answers.\n\n", routeID, say.Amount(stored.Route.Capacity))
	fmt.Fprintf(w, "At the depot.\n  > %s\n", say.Sentence(answer.Decision))
	for _, visit := range sampler.Day(seed, 0) {
		place := narrate.PlaceName(answer.Steps[len(answer.Steps)-1])
		delivery, pickup := asWeighed(visit.Delivery), asWeighed(visit.Pickup)
		if answer, err = day.Serve(ctx, answer.NextCustomer, &restockv1.Amounts{Delivery: delivery, Pickup: pickup}); err != nil {
			return err
		}
		onBoard := day.State().OnBoard
		z, r := onBoard.Delivery-answer.Owed, stored.Route.Capacity-onBoard.Delivery-onBoard.Pickup-answer.Left
		fmt.Fprintf(w, "%s needs %s and hands over %s. Now: %s, %s.\n  > %s\n", place, say.Amount(delivery), say.Amount(pickup),
			surplusOrLack(say, z, "of goods on board", "still owed"), surplusOrLack(say, r, "free", "did not fit"), say.Sentence(answer.Decision))
	}
	// The fleet's results are about the fleet.
	if err := day.Flush(ctx); err != nil {
		return err
	}
	if _, err := c.Journal().EraseDays(ctx, &restockv1.EraseDaysRequest{RouteId: routeID}); err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "\nDriven this way a day costs %.1f on average, the least possible on this route.\n", stored.Summary.ExpectedCost)
	return err
}

func surplusOrLack(say narrate.Narrator, amount float64, surplus, lack string) string {
	if amount = asWeighed(amount); amount < 0 {
		return say.Amount(-amount) + " " + lack
	}
	return say.Amount(math.Abs(amount)) + " " + surplus
}

// asWeighed rounds as a vehicle's scale would, so that the printed amounts add up.
func asWeighed(amount float64) float64 { return math.Round(amount*100) / 100 }
