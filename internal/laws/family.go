package laws

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// A Family is a parametric law, as the route holds it and as numbers.
type Family struct {
	law *restockv1.Law
	Distribution
	// Parameters counts the numbers that describe it.
	Parameters int
}

// Distribution is what a fit needs to know of a law.
type Distribution interface {
	CDF(x float64) float64
	LogProb(x float64) float64
	Mean() float64
	Variance() float64
}

// Gamma returns the gamma law of that mean and sd.
func Gamma(mean, sd float64) Family {
	law := &restockv1.Law{Kind: &restockv1.Law_Gamma{Gamma: &restockv1.GammaLaw{Mean: &mean, Sd: &sd}}}
	shape := (mean / sd) * (mean / sd)
	if shape > 1e4 {
		// The two then differ little, and the incomplete gamma function turns slow.
		return Family{law, distuv.Normal{Mu: mean, Sigma: sd}, 2}
	}
	return Family{law, distuv.Gamma{Alpha: shape, Beta: shape / mean}, 2}
}

// Lognormal returns the lognormal law of that mean and sd.
func Lognormal(mean, sd float64) Family {
	law := &restockv1.Law{Kind: &restockv1.Law_Lognormal{Lognormal: &restockv1.LognormalLaw{Mean: &mean, Sd: &sd}}}
	variance := math.Log1p((sd / mean) * (sd / mean))
	return Family{law, distuv.LogNormal{Mu: math.Log(mean) - variance/2, Sigma: math.Sqrt(variance)}, 2}
}

// Normal returns the normal law of that mean and sd.
func Normal(mean, sd float64) Family {
	law := &restockv1.Law{Kind: &restockv1.Law_Normal{Normal: &restockv1.NormalLaw{Mean: &mean, Sd: &sd}}}
	return Family{law, distuv.Normal{Mu: mean, Sigma: sd}, 2}
}

func uniform(low, high float64) Family {
	law := &restockv1.Law{Kind: &restockv1.Law_Uniform{Uniform: &restockv1.UniformLaw{Low: &low, High: &high}}}
	return Family{law, distuv.Uniform{Min: low, Max: high}, 2}
}

// Poisson returns the Poisson law of that mean.
func Poisson(mean float64) Family {
	law := &restockv1.Law{Kind: &restockv1.Law_Poisson{Poisson: &restockv1.PoissonLaw{Mean: &mean}}}
	return Family{law, distuv.Poisson{Lambda: mean}, 1}
}

// Counted returns the whole-unit law of that mean and variance. It is Poisson while
// the logarithm of their ratio is within the tolerance, and can always reach highest.
func Counted(mean, variance, tolerance, highest float64) Family {
	switch dispersion := math.Log(variance / mean); {
	case math.Abs(dispersion) <= max(tolerance, 0.02):
		return Poisson(Round(mean))
	case dispersion > 0:
		mean, sd := Round(mean), Round(math.Sqrt(variance))
		law := &restockv1.Law{Kind: &restockv1.Law_NegativeBinomial{NegativeBinomial: &restockv1.NegativeBinomialLaw{Mean: &mean, Sd: &sd}}}
		return Family{law, newNegativeBinomial(mean, sd), 2}
	}
	trials := min(max(math.Round(mean*mean/(mean-variance)), highest, math.Floor(mean)+1), math.MaxUint32)
	p := min(Round(mean/trials), 0.99999)
	law := &restockv1.Law{Kind: &restockv1.Law_Binomial{Binomial: &restockv1.BinomialLaw{Trials: new(uint32(trials)), Probability: &p}}}
	return Family{law, distuv.Binomial{N: trials, P: p}, 2}
}

// negativeBinomial counts the failures before so many successes of chance p.
type negativeBinomial struct{ size, p float64 }

func newNegativeBinomial(mean, sd float64) negativeBinomial {
	return negativeBinomial{size: mean * mean / (sd*sd - mean), p: mean / (sd * sd)}
}

func (d negativeBinomial) Mean() float64 { return d.size * (1 - d.p) / d.p }

func (d negativeBinomial) Variance() float64 { return d.Mean() / d.p }

func (d negativeBinomial) CDF(x float64) float64 {
	if x < 0 {
		return 0
	}
	return mathext.RegIncBeta(d.size, math.Floor(x)+1, d.p)
}

func (d negativeBinomial) LogProb(x float64) float64 {
	return d.size*math.Log(d.p) + x*math.Log1p(-d.p) - mathext.Lbeta(d.size, x+1) - math.Log(d.size+x)
}

// Uncut returns the law with a max that keeps its tail and the highest amount seen.
// Without one, a route cuts each law at the capacity.
func (f Family) Uncut(capacity, highest float64) *restockv1.Law {
	const (
		noticeable = 1e-5
		negligible = 1e-7
	)
	if highest <= capacity && 1-f.CDF(capacity) < noticeable {
		return f.law
	}
	limit := max(capacity, highest, f.Mean())
	for 1-f.CDF(limit) > negligible && limit*1.1 < mostLoads*capacity {
		limit *= 1.1
	}
	tick := math.Pow(10, math.Floor(math.Log10(limit))-1)
	f.law.Max = new(max(Round(math.Ceil(limit/tick)*tick), limit))
	return f.law
}

// Round rounds to five digits, which is more than any history supports.
func Round(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 5, 64), 64)
	return x
}

// Fixed returns the law that is always that amount.
func Fixed(amount float64) *restockv1.Law {
	return &restockv1.Law{Kind: &restockv1.Law_Fixed{Fixed: amount}}
}
