package forecast

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// joint is a customer's table of outcomes, column by column.
type joint struct {
	amounts [2][]float64
	weights []float64
}

func jointOf(outcomes []*restockv1.JointOutcome) (j joint) {
	for _, o := range outcomes {
		weight := 1.0
		if o != nil && o.Weight != nil {
			weight = *o.Weight
		}
		j.amounts[laws.Delivery] = append(j.amounts[laws.Delivery], o.GetDelivery())
		j.amounts[laws.Pickup] = append(j.amounts[laws.Pickup], o.GetPickup())
		j.weights = append(j.weights, weight)
	}
	return j
}

func (j joint) margin(flow laws.Flow) *restockv1.Law {
	return laws.NewTable(j.amounts[flow], j.weights).Law()
}

func (j joint) correlation() float64 {
	const strongest = 0.95
	if r := stat.Correlation(j.amounts[laws.Delivery], j.amounts[laws.Pickup], j.weights); !math.IsNaN(r) {
		return math.Round(100*min(max(r, -strongest), strongest)) / 100
	}
	return 0
}

// scaled returns the outcomes with each flow's amounts multiplied by its factor.
func (j joint) scaled(factors [2]float64, capacity float64, whole [2]bool) (outcomes []*restockv1.JointOutcome) {
	for i, weight := range j.weights {
		var parts [2]laws.Table
		for flow := range parts {
			parts[flow] = laws.NewTable(j.amounts[flow][i:i+1], []float64{1}).Scale(factors[flow], capacity, whole[flow])
		}
		for d, delivery := range parts[laws.Delivery].Values {
			for p, pickup := range parts[laws.Pickup].Values {
				share := parts[laws.Delivery].Chances[d] * parts[laws.Pickup].Chances[p]
				if share > 1e-6 {
					outcomes = append(outcomes, &restockv1.JointOutcome{Delivery: delivery, Pickup: pickup, Weight: new(laws.Round(weight * share))})
				}
			}
		}
	}
	return outcomes
}
