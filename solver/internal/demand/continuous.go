package demand

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// Uniform returns the uniform law, conditioned on [0, limit].
func Uniform(low, high, limit float64) (*Law, error) {
	law := distuv.Uniform{Min: low, Max: high}
	return newCurve(law, limit,
		func(x float64) float64 { return law.CDF(x) * (low + min(x, high)) / 2 },
		func(random *rand.Rand) float64 { return law.Quantile(random.Float64()) })
}

// Normal returns the normal law, conditioned on [0, limit].
func Normal(mean, sd, limit float64) (*Law, error) {
	law := distuv.Normal{Mu: mean, Sigma: sd}
	return newCurve(law, limit,
		func(x float64) float64 { return mean*law.CDF(x) - sd*sd*law.Prob(x) },
		func(random *rand.Rand) float64 { return mean + sd*random.NormFloat64() })
}

// Lognormal returns the lognormal law with the given moments, conditioned on [0, limit].
func Lognormal(mean, sd, limit float64) (*Law, error) {
	variance := math.Log1p(sd * sd / (mean * mean))
	law := distuv.LogNormal{Mu: math.Log(mean) - variance/2, Sigma: math.Sqrt(variance)}
	sizeBiased := distuv.LogNormal{Mu: law.Mu + variance, Sigma: law.Sigma}
	return newCurve(law, limit,
		func(x float64) float64 { return mean * sizeBiased.CDF(x) },
		func(random *rand.Rand) float64 { return math.Exp(law.Mu + law.Sigma*random.NormFloat64()) })
}

// Gamma returns the gamma law, conditioned on [0, limit].
func Gamma(shape, rate, limit float64) (*Law, error) {
	law, sizeBiased := distuv.Gamma{Alpha: shape, Beta: rate}, distuv.Gamma{Alpha: shape + 1, Beta: rate}
	return newCurve(law, limit,
		func(x float64) float64 { return shape / rate * sizeBiased.CDF(x) },
		func(random *rand.Rand) float64 { return distuv.Gamma{Alpha: shape, Beta: rate, Src: random}.Rand() })
}
