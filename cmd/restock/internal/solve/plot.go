package solve

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/cmd/restock/internal/plot"
	"github.com/restockd/restock/internal/textfile"
	"github.com/restockd/restock/solver/policy"
)

var pictureFormats = map[string]func(*plot.Figure) ([]byte, error){
	".png": (*plot.Figure).PNG,
	".svg": (*plot.Figure).SVG,
}

// NewPlotCommand returns the plot command.
func NewPlotCommand() *cobra.Command {
	var customer, output string
	var solving cli.SolveFlags
	cmd := &cobra.Command{
		Use:   "plot ROUTE --customer ID -o FILE",
		Short: "Draw a customer's decision map, as PNG or SVG",
		Long: `Solve a route file and draw what to do after one customer: every possible pair
of goods and free space, coloured by its action.

A route with only deliveries, or only pickups, gets its restock threshold along
the whole route instead. There --customer is optional, and marks that customer.`,
		Example: `  restock plot examples/paper.yaml --customer 5 -o customer-5.png
  restock plot examples/paper.yaml --customer 2 -o customer-2.svg`,
		Args: cli.OneRouteFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			encode, ok := pictureFormats[strings.ToLower(filepath.Ext(output))]
			if !ok {
				return cli.UsageErrorf("-o must name a file that ends in .png or .svg")
			}
			_, result, err := solving.Solve(cmd, args[0])
			if err != nil {
				return err
			}
			figure, err := figureOf(result.Policy, customer)
			if err != nil {
				return err
			}
			picture, err := encode(figure)
			if err != nil {
				return err
			}
			return textfile.WriteFile(output, picture, 0o644)
		},
	}
	cmd.Flags().StringVar(&customer, "customer", "", "the customer's `id`")
	cmd.Flags().StringVarP(&output, "output", "o", "", "the `file` to write, ending in .png or .svg")
	solving.Register(cmd)
	return cmd
}

func figureOf(p *policy.Policy, customer string) (*plot.Figure, error) {
	stops := p.File().Stops
	ids := fmt.Sprintf("the first is %q and the last is %q", stops[0].Id, stops[len(stops)-1].Id)
	position, found := p.Position(customer)
	switch {
	case customer == "" && plot.OneDimensional(p):
		return plot.Thresholds(p, -1), nil
	case customer == "":
		return nil, cli.UsageErrorf("--customer is required for a route with both deliveries and pickups; %s", ids)
	case !found:
		return nil, fmt.Errorf("the route has no customer %q; %s", customer, ids)
	case plot.OneDimensional(p):
		return plot.Thresholds(p, position), nil
	}
	return plot.Map(p, position), nil
}
