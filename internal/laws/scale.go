package laws

import (
	"math"
	"slices"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// mostLoads bounds the amounts of a law that is built here, in capacities.
const mostLoads = 20

// Scale returns a valid law with its mean multiplied by a factor above 0. It keeps the
// law's kind where it can. With whole, listed amounts stay whole.
func Scale(law *restockv1.Law, factor, capacity float64, whole bool) *restockv1.Law {
	if law == nil || factor == 1 {
		return law
	}
	d, at := distributionOf(law), limit(law, capacity)
	cut := d != nil && d.CDF(at) < 1-noticeableCut
	if d == nil || d.Variance() == 0 || cut && Whole(law) {
		return List(law, capacity).Scale(factor, capacity, whole).Law()
	}
	factor = min(factor, max(mostLoads*capacity/d.Mean(), 1))
	mean, sd := Round(d.Mean()*factor), Round(math.Sqrt(d.Variance())*factor)
	var scaled Family
	switch kind := law.Kind.(type) {
	case *restockv1.Law_Uniform:
		scaled = uniform(kind.Uniform.GetLow()*factor, kind.Uniform.GetHigh()*factor)
	case *restockv1.Law_Normal:
		scaled = Normal(mean, sd)
	case *restockv1.Law_Lognormal:
		scaled = Lognormal(mean, sd)
	case *restockv1.Law_Gamma:
		scaled = Gamma(mean, sd)
	default: // a count keeps its ratio of variance to mean
		scaled = Counted(d.Mean()*factor, d.Variance()*factor, 0, 0)
	}
	result := scaled.Uncut(capacity, 0)
	if cut { // that is part of its shape
		result.Max = new(min(at*factor, max(at, mostLoads*capacity)))
	}
	result.ZeroProbability = law.ZeroProbability
	return result
}

// Scale multiplies the table's amounts by a factor. With whole, each is shared between
// the two nearest whole amounts, which keeps the mean.
func (t Table) Scale(factor, capacity float64, whole bool) Table {
	values, weights := make([]float64, 0, 2*len(t.Values)), make([]float64, 0, 2*len(t.Values))
	for i, value := range t.Values {
		value = min(value*factor, max(value, mostLoads*capacity))
		if below := math.Floor(value); whole {
			values = append(values, below, below+1)
			weights = append(weights, t.Chances[i]*(below+1-value), t.Chances[i]*(value-below))
		} else {
			values, weights = append(values, Round(value)), append(weights, t.Chances[i])
		}
	}
	return NewTable(values, weights)
}

// Tilt moves the table's mean towards a target by changing the chances and not the
// amounts. Each chance is multiplied by a power of its amount's exponential, which of all
// ways changes the table least.
func (t Table) Tilt(target float64) Table {
	const steps, steepest = 6, 2
	tilted := Table{t.Values, slices.Clone(t.Chances)}
	for range steps {
		mean, variance := tilted.Moments()
		if variance == 0 || math.Abs(target-mean) <= mean/1000 {
			break
		}
		// Newton's step, kept short enough that no far amount takes over.
		reach := max(t.Values[len(t.Values)-1]-mean, mean-t.Values[0])
		slope, total := min(max((target-mean)/variance, -steepest/reach), steepest/reach), 0.0
		for i, value := range t.Values {
			tilted.Chances[i] *= math.Exp(slope * (value - mean))
			total += tilted.Chances[i]
		}
		for i := range tilted.Chances {
			tilted.Chances[i] /= total
		}
	}
	return tilted
}
