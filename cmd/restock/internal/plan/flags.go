package plan

import (
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// limitFlags are all of a request but its routes.
type limitFlags struct {
	limits              restockv1.PlanRoundsRequest
	shift               restockv1.Shift
	first, last, pinned []string
}

func (f *limitFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	number := func(value *float64, name, usage string, allowsZero bool) {
		flags.Var(cli.Magnitude{Value: value, AllowsZero: allowsZero}, name, usage)
	}
	flags.Uint32Var(&f.limits.Vehicles, "vehicles", 0, "the most rounds, a `count` (default: one for each route given)")
	number(&f.limits.MaxLoad, "max-load", "the most that a round may expect to deliver, and to collect", false)
	number(&f.limits.Seconds, "seconds", "the longest time to search (default: 10, or no limit with --iterations)", false)
	flags.Uint64Var(&f.limits.Iterations, "iterations", 0, "search for this `count` of tries; with the same --seed, the result is always the same")
	flags.Uint64Var(&f.limits.Seed, "seed", 1, "the `number` that picks the search's random choices")

	number(&f.shift.Length, "shift", "the longest time that a round may take", false)
	number(&f.shift.Share, "shift-share", "the share of days on which a round must fit its shift (default 0.95)", false)
	number(&f.shift.StopTime, "stop-time", "the time at a customer that has no service_time", true)
	number(&f.shift.SiteTime, "site-time", "the time of each visit to the depot or another site during the day", true)
	number(&f.shift.TimePerCost, "time-per-cost", "the time that one unit of cost takes, such as 2 minutes a km (default 1)", false)

	flags.StringArrayVar(&f.first, "first", nil, "`id` of a customer that comes first in its round; may be repeated")
	flags.StringArrayVar(&f.last, "last", nil, "`id` of a customer that comes last in its round; may be repeated")
	flags.StringArrayVar(&f.pinned, "pin", nil, "keep a customer with a vehicle, counted from 1, given as `ID=VEHICLE`; may be repeated")
}

func (f *limitFlags) request(cmd *cobra.Command) (*restockv1.PlanRoundsRequest, error) {
	request := &f.limits
	if cmd.Flags().Changed("vehicles") && request.Vehicles == 0 {
		return nil, cli.UsageErrorf("--vehicles must be at least 1")
	}
	if cmd.Flags().Changed("iterations") && request.Iterations == 0 {
		return nil, cli.UsageErrorf("--iterations must be at least 1")
	}
	if f.shift.Length > 0 {
		request.Shift = &f.shift
	} else if f.shift.Share+f.shift.StopTime+f.shift.SiteTime+f.shift.TimePerCost > 0 {
		return nil, cli.UsageErrorf("--shift-share, --stop-time, --site-time and --time-per-cost count only towards a shift, so give --shift too")
	}
	for _, id := range f.first {
		request.Pins = append(request.Pins, &restockv1.Pin{Customer: id, First: true})
	}
	for _, id := range f.last {
		request.Pins = append(request.Pins, &restockv1.Pin{Customer: id, Last: true})
	}
	for _, pin := range f.pinned {
		cut := strings.LastIndexByte(pin, '=')
		vehicle, err := strconv.ParseUint(pin[cut+1:], 10, 32)
		if cut < 1 || err != nil || vehicle == 0 {
			return nil, cli.UsageErrorf("--pin takes a customer's id and a vehicle from 1 on, such as bakery=2, not %q", pin)
		}
		request.Pins = append(request.Pins, &restockv1.Pin{Customer: pin[:cut], Vehicle: uint32(vehicle)})
	}
	return request, nil
}

var flagOfField = map[string]string{
	"vehicles": "--vehicles", "max_load": "--max-load", "seconds": "--seconds", "shift": "--shift", "shift.share": "--shift-share",
	"pins": "--first, --last or --pin",
}

// inFlags names the flag at fault, where an error names the request's field.
func inFlags(err error) error {
	cause := fault.From(err)
	field, _, _ := strings.Cut(cause.Field, "[")
	if flag, known := flagOfField[field]; known {
		return errors.New(flag + strings.TrimPrefix(cause.Message, cause.Field))
	}
	return err
}
