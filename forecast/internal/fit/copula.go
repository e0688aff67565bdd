package fit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restockd/restock/internal/laws"
)

const (
	leastPairs   = 10
	hermiteTerms = 24
	strongest    = 0.95
)

// Correlation estimates the correlation of the two normal variables behind a
// Gaussian copula.
//
// Each amount is replaced by its normal score: the mean of a normal variable over the
// ranks that the amount takes up. Ties, as of zeros and whole units, pull the scores'
// covariance towards zero, but by Mehler's formula it is Σ aₖ bₖ ρᵏ, where a and b are
// the Hermite coefficients of the two scores. That is solved for ρ.
//
// The result is the expected value when the visits could well have come from it, and is
// otherwise drawn towards it by the share of the difference that chance would explain.
func Correlation(sample []laws.Visit, expected float64) float64 {
	pairs := slices.DeleteFunc(slices.Clone(sample), func(v laws.Visit) bool { return math.IsNaN(v[laws.Delivery] + v[laws.Pickup]) })
	if len(pairs) < leastPairs {
		return expected
	}
	a, b := toScores(pairs, laws.Delivery), toScores(pairs, laws.Pickup)
	var covariance, xx, yy float64
	for _, v := range pairs {
		covariance, xx, yy = covariance+v[0]*v[1], xx+v[0]*v[0], yy+v[1]*v[1]
	}
	if a[0] == 0 || b[0] == 0 { // one amount never varies
		return expected
	}
	correlation := covariance / math.Sqrt(xx*yy)
	// A score's variance is its first coefficient.
	implied := func(rho float64) (covariance float64) {
		for k := hermiteTerms - 1; k >= 0; k-- {
			covariance = (covariance + a[k]*b[k]) * rho
		}
		return covariance / math.Sqrt(a[0]*b[0])
	}
	usual := implied(expected)
	off := (correlation - usual) / (1 - correlation*usual)
	evidence := float64(len(pairs)-1) * off * off // χ² with one degree, if the expected value is right
	if evidence < 3.84 {
		return expected
	}
	low, high := -strongest, strongest
	for range 20 {
		if rho := (low + high) / 2; implied(rho) < correlation {
			low = rho
		} else {
			high = rho
		}
	}
	return math.Round(100*(expected+((low+high)/2-expected)*(1-1/evidence))) / 100
}

// toScores replaces one flow's amounts by their normal scores, and returns the score's
// coefficients on the orthonormal Hermite polynomials of degree 1 and up.
func toScores(pairs []laws.Visit, flow laws.Flow) (coefficients [hermiteTerms]float64) {
	slices.SortFunc(pairs, func(a, b laws.Visit) int { return cmp.Compare(a[flow], b[flow]) })
	n := float64(len(pairs))
	var roots [hermiteTerms + 1]float64
	for k := range roots {
		roots[k] = math.Sqrt(float64(k))
	}
	var edge, density, previous float64 // at the lower end of a run of equal amounts
	for start, end := 0, 0; start < len(pairs); start = end {
		for end < len(pairs) && pairs[end][flow] == pairs[start][flow] {
			end++
		}
		upperEdge := distuv.UnitNormal.Quantile(float64(end) / n)
		upperDensity := distuv.UnitNormal.Prob(upperEdge)
		score := (density - upperDensity) * n / float64(end-start)
		for i := start; i < end; i++ {
			pairs[i][flow] = score
		}
		// A step of the score at an edge t adds φ(t) hₖ₋₁(t) / √k to coefficient k.
		before, hermite := 0.0, 1.0
		for k := range coefficients {
			over := roots[k+1] / float64(k+1)
			coefficients[k] += (score - previous) * density * hermite * over
			before, hermite = hermite, (edge*hermite-roots[k]*before)*over
		}
		edge, density, previous = upperEdge, upperDensity, score
	}
	return coefficients
}
