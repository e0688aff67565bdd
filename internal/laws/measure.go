package laws

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// noticeableCut is the share of a law that must be cut off for that to move its mean.
const noticeableCut = 0.005

// Mean returns a law's mean, leaving aside that a route cuts it at the capacity. A nil law has 0.
func Mean(law *restockv1.Law) float64 {
	mean, _ := Moments(law, math.Inf(1))
	return mean
}

// Moments returns the mean and variance of a valid law, as a vehicle of that capacity meets it.
func Moments(law *restockv1.Law, capacity float64) (mean, variance float64) {
	if d := distributionOf(law); d != nil && d.CDF(limit(law, capacity))-d.CDF(-1e-9) > 1-noticeableCut {
		mean, kept := d.Mean(), 1-law.ZeroProbability
		return kept * mean, kept*d.Variance() + kept*(1-kept)*mean*mean
	}
	return List(law, capacity).Moments()
}

// Whole reports whether a law gives whole amounts only.
func Whole(law *restockv1.Law) bool {
	switch kind := law.GetKind().(type) {
	case *restockv1.Law_Fixed:
		return !fractional(kind.Fixed)
	case *restockv1.Law_Table:
		return !slices.ContainsFunc(kind.Table.GetValues(), fractional)
	}
	return !Continuous(law)
}

// Continuous reports whether a law has a density.
func Continuous(law *restockv1.Law) bool {
	switch law.GetKind().(type) {
	case *restockv1.Law_Uniform, *restockv1.Law_Normal, *restockv1.Law_Lognormal, *restockv1.Law_Gamma:
		return true
	}
	return false
}

func fractional(amount float64) bool { return amount != math.Trunc(amount) }

func limit(law *restockv1.Law, capacity float64) float64 {
	if law.Max != nil {
		return *law.Max
	}
	return capacity
}

// distributionOf returns a parametric law without its max and its chance of nothing, and nil for any other.
func distributionOf(law *restockv1.Law) Distribution {
	switch kind := law.GetKind().(type) {
	case *restockv1.Law_Uniform:
		return distuv.Uniform{Min: kind.Uniform.GetLow(), Max: kind.Uniform.GetHigh()}
	case *restockv1.Law_Normal:
		return distuv.Normal{Mu: kind.Normal.GetMean(), Sigma: kind.Normal.GetSd()}
	case *restockv1.Law_Lognormal:
		return Lognormal(kind.Lognormal.GetMean(), kind.Lognormal.GetSd()).Distribution
	case *restockv1.Law_Gamma:
		if shape, rate := kind.Gamma.GetShape(), kind.Gamma.GetRate(); shape > 0 {
			return Gamma(shape/rate, math.Sqrt(shape)/rate).Distribution
		}
		return Gamma(kind.Gamma.GetMean(), kind.Gamma.GetSd()).Distribution
	case *restockv1.Law_Poisson:
		if mean := kind.Poisson.GetMean(); mean > 0 {
			return distuv.Poisson{Lambda: mean}
		}
	case *restockv1.Law_Binomial:
		return distuv.Binomial{N: float64(kind.Binomial.GetTrials()), P: kind.Binomial.GetProbability()}
	case *restockv1.Law_NegativeBinomial:
		return newNegativeBinomial(kind.NegativeBinomial.GetMean(), kind.NegativeBinomial.GetSd())
	}
	return nil
}

// Table is a law amount by amount: each amount once, in rising order, with its chance.
type Table struct{ Values, Chances []float64 }

// NewTable sorts amounts that have relative weights, and joins equal ones.
func NewTable(values, weights []float64) Table {
	var t Table
	var total float64
	t.Values = slices.Clone(values)
	slices.Sort(t.Values)
	t.Values = slices.Compact(t.Values)
	t.Chances = make([]float64, len(t.Values))
	for i, value := range values {
		at, _ := slices.BinarySearch(t.Values, value)
		t.Chances[at], total = t.Chances[at]+weights[i], total+weights[i]
	}
	for i := range t.Chances {
		t.Chances[i] /= total
	}
	return t
}

// List returns a valid law as a table. A density, or a very wide count, is cut into slices.
func List(law *restockv1.Law, capacity float64) Table {
	values, weights := []float64{law.GetFixed()}, []float64{1}
	if d := distributionOf(law); d != nil {
		values, weights = slice(d, limit(law, capacity), Whole(law))
	} else if table := law.GetTable(); table != nil {
		values, weights = table.Values, table.Weights
		if len(weights) == 0 {
			weights = slices.Repeat([]float64{1}, len(values))
		}
	}
	t := NewTable(values, weights)
	if nothing := law.GetZeroProbability(); nothing > 0 {
		return t.Mix(Table{[]float64{0}, []float64{1}}, nothing)
	}
	return t
}

func slice(d Distribution, limit float64, whole bool) (values, weights []float64) {
	const densitySlices, countSlices = 24, 200
	sd := math.Sqrt(d.Variance())
	high := min(d.Mean()+5*sd, limit)
	low := max(min(d.Mean(), high)-4*sd, 0)
	width, parts := (high-low)/densitySlices, densitySlices
	if whole {
		low, high = math.Floor(low)-0.5, min(math.Ceil(high), math.Floor(limit))+0.5
		width = math.Ceil((high - low) / countSlices)
		parts = int((high - low) / width)
	}
	below := d.CDF(low)
	for i := range parts {
		value, upTo := low+(float64(i)+0.5)*width, d.CDF(low+float64(i+1)*width)
		if whole {
			value = math.Round(value)
		}
		// The least weight keeps a law that is nearly all cut off from being empty.
		values, weights, below = append(values, value), append(weights, max(upTo-below, 1e-300)), upTo
	}
	return values, weights
}

// Moments returns the table's mean and variance.
func (t Table) Moments() (mean, variance float64) {
	mean, variance = stat.PopMeanVariance(t.Values, t.Chances)
	return mean, max(variance, 0)
}

// Chance returns the chance of exactly that amount.
func (t Table) Chance(amount float64) float64 {
	if i, ok := slices.BinarySearch(t.Values, amount); ok {
		return t.Chances[i]
	}
	return 0
}

// Mix returns the table that follows other with that chance, and t otherwise.
func (t Table) Mix(other Table, chance float64) Table {
	weights := slices.Concat(t.Chances, other.Chances)
	for i := range weights {
		if i < len(t.Chances) {
			weights[i] *= 1 - chance
		} else {
			weights[i] *= chance
		}
	}
	return NewTable(slices.Concat(t.Values, other.Values), weights)
}

// Law returns the table as a route holds it, without amounts of negligible chance.
func (t Table) Law() *restockv1.Law {
	const resolution = 1e5
	list := &restockv1.TableLaw{}
	for i, value := range t.Values {
		if weight := math.Round(t.Chances[i] * resolution); weight > 0 {
			list.Values, list.Weights = append(list.Values, value), append(list.Weights, weight)
		}
	}
	return &restockv1.Law{Kind: &restockv1.Law_Table{Table: list}}
}
