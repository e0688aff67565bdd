package plan

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/cmd/restock/internal/plot"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// mapFlag names a picture of the plans before and after.
type mapFlag struct{ path string }

func (f *mapFlag) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.path, "map", "", "draw the rounds before and after into this `file`, ending in .png or .svg")
}

// check refuses, before the search, a map that could not be drawn after it.
func (f *mapFlag) check(routes []*restockv1.Route) error {
	if f.path == "" {
		return nil
	}
	if !plot.IsPicture(f.path) {
		return cli.UsageErrorf("--map must name a file that ends in .png or .svg")
	}
	for _, route := range routes {
		for i, customer := range route.Customers {
			if customer.Location == nil {
				return fmt.Errorf("--map needs every customer's location, and %q of route %q has none", cmp.Or(customer.Id, strconv.Itoa(i+1)), route.Id)
			}
		}
	}
	return nil
}

func (f *mapFlag) write(given []*restockv1.Route, plan *restockv1.RoundsPlan) error {
	if f.path == "" {
		return nil
	}
	before, after := costs(given, plan)
	return plot.Plans{{Title: before, Rounds: given}, {Title: after, Rounds: routesOf(plan)}}.Save(f.path)
}
