package solve

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/cmd/restock/internal/plot"
	"github.com/restockd/restock/solver/policy"
)

// NewPlotCommand returns the plot command.
func NewPlotCommand() *cobra.Command {
	var customer, output string
	var axes []string
	var solving cli.SolveFlags
	cmd := &cobra.Command{
		Use:   "plot ROUTE --customer ID -o FILE",
		Short: "Draw a customer's decision map, as PNG or SVG",
		Long: `Solve a route file and draw what to do after one customer: every possible pair
of goods and free space, coloured by its action.

A route with only deliveries, or only pickups, gets its restock threshold along
the whole route instead. There --customer is optional, and marks that customer.

A route with several products gets such a threshold for each product, and for the
space of each compartment that collects. With --customer, it gets a map of two of
those amounts: the only two, or the two that --axes names.`,
		Example: `  restock plot examples/paper.yaml --customer 5 -o customer-5.png
  restock plot examples/paper.yaml --customer 2 -o customer-2.svg
  restock plot examples/products/fuel-tanker.yaml -o thresholds.png
  restock plot examples/products/fuel-tanker.yaml --customer market --axes diesel,petrol -o map.png`,
		Args: cli.OneRouteFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			if !plot.IsPicture(output) {
				return cli.UsageErrorf("-o must name a file that ends in .png or .svg")
			}
			_, result, err := solving.Solve(cmd, args[0])
			if err != nil {
				return err
			}
			figure, err := figureOf(result.Policy, customer, axes)
			if err != nil {
				return err
			}
			return figure.Save(output)
		},
	}
	cmd.Flags().StringVar(&customer, "customer", "", "the customer's `id`")
	cmd.Flags().StringVarP(&output, "output", "o", "", "the `file` to write, ending in .png or .svg")
	cmd.Flags().StringSliceVar(&axes, "axes", nil, "with several products, the two `amounts` of the map: products, or space:COMPARTMENT")
	solving.Register(cmd)
	return cmd
}

func figureOf(p *policy.Policy, customer string, axes []string) (*plot.Figure, error) {
	stops := p.Outline().Stops
	ids := fmt.Sprintf("the first is %q and the last is %q", stops[0].Id, stops[len(stops)-1].Id)
	position, found := p.Position(customer)
	if customer == "" {
		position = -1
	} else if !found {
		return nil, fmt.Errorf("the route has no customer %q; %s", customer, ids)
	}
	switch products := plot.NewProducts(p); {
	case products != nil:
		return figureOfProducts(products, position, axes)
	case len(axes) > 0:
		return nil, cli.UsageErrorf("--axes is for a route with several products, and this one has one")
	case plot.OneDimensional(p):
		return plot.Thresholds(p, position), nil
	case customer == "":
		return nil, cli.UsageErrorf("--customer is required for a route with both deliveries and pickups; %s", ids)
	}
	return plot.Map(p, position), nil
}

func figureOfProducts(products *plot.Products, position int, axes []string) (*plot.Figure, error) {
	names := products.Names()
	switch {
	case len(names) == 0:
		return nil, errors.New("no customer of the route asks for anything, so there is nothing to draw")
	case len(axes) == 0 && (position < 0 || len(names) != 2):
		return products.Thresholds(position), nil
	case len(axes) == 0:
		axes = names
	case position < 0:
		return nil, cli.UsageErrorf("--axes needs --customer")
	}
	if len(axes) != 2 || axes[0] == axes[1] || !slices.Contains(names, axes[0]) || !slices.Contains(names, axes[1]) {
		return nil, cli.UsageErrorf("--axes: give two of %q, not %q", names, axes)
	}
	return products.Map(position, slices.Index(names, axes[0]), slices.Index(names, axes[1])), nil
}
