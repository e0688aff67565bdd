package fit

import (
	"math"
	"slices"

	"github.com/restockd/restock/internal/laws"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// mostValues keeps a listed law readable.
const mostValues = 40

// table lists the recorded amounts, weighted by visits. Where they are many, neighbours
// are merged at their mean; the highest amount always stands as it was.
func (o observed) table() *restockv1.Law {
	first, _ := slices.BinarySearch(o.sample, math.SmallestNonzeroFloat64)
	amounts := o.sample[first:]
	list := &restockv1.TableLaw{}
	add := func(value, weight float64) {
		if last := len(list.Values) - 1; last >= 0 && list.Values[last] == value {
			list.Weights[last] += weight
			return
		}
		list.Values, list.Weights = append(list.Values, value), append(list.Weights, weight)
	}
	size := 1
	if len(slices.Compact(slices.Clone(amounts))) > mostValues {
		size = (len(amounts) + mostValues - 1) / mostValues
	}
	for group := range slices.Chunk(amounts[:max(len(amounts)-1, 0)], size) {
		add(o.centre(group), float64(len(group)))
	}
	if len(amounts) > 0 && amounts[len(amounts)-1] < o.highest {
		// The sample missed the highest amount, which stands for one visit of them all.
		add(amounts[len(amounts)-1], 1)
		add(o.highest, laws.Round(float64(len(amounts))/float64(o.positives)))
	} else {
		add(o.highest, 1)
	}
	return &restockv1.Law{Kind: &restockv1.Law_Table{Table: list}, ZeroProbability: chance(o.zeroShare())}
}

func (o observed) centre(group []float64) float64 {
	if group[0] == group[len(group)-1] {
		return group[0]
	}
	sum := 0.0
	for _, x := range group {
		sum += x
	}
	mean := sum / float64(len(group))
	if o.whole {
		return math.RoundToEven(mean)
	}
	return laws.Round(mean)
}
