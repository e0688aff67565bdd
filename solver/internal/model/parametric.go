package model

import (
	"cmp"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/internal/demand"
)

// parametric is a law's kind, its two parameters and its constructor.
type parametric struct {
	kind  string
	a, b  float64
	build func(a, b, limit float64) (*demand.Law, error)
}

// readParametric checks a law's parameters. It names the kind even beside an error.
// A Go caller may leave a kind's message nil, which reads as an empty one.
func readParametric(written *restockv1.Law) (parametric, error) {
	switch kind := written.Kind.(type) {
	case *restockv1.Law_Uniform:
		return readUniform(orEmpty(kind.Uniform))
	case *restockv1.Law_Normal:
		law := orEmpty(kind.Normal)
		return parametric{"normal", law.GetMean(), law.GetSd(), demand.Normal},
			cmp.Or(required("mean", law.Mean, nonNegative), required("sd", law.Sd, positive))
	case *restockv1.Law_Lognormal:
		law := orEmpty(kind.Lognormal)
		return parametric{"lognormal", law.GetMean(), law.GetSd(), demand.Lognormal}, checkMoments(law.Mean, law.Sd)
	case *restockv1.Law_Gamma:
		return readGamma(orEmpty(kind.Gamma))
	case *restockv1.Law_Poisson:
		law := orEmpty(kind.Poisson)
		build := func(mean, _, limit float64) (*demand.Law, error) { return demand.Poisson(mean, limit) }
		return parametric{"poisson", law.GetMean(), 0, build}, required("mean", law.Mean, nonNegative)
	case *restockv1.Law_Binomial:
		return readBinomial(orEmpty(kind.Binomial))
	default:
		return readNegativeBinomial(orEmpty(written.GetNegativeBinomial()))
	}
}

func readUniform(law *restockv1.UniformLaw) (parametric, error) {
	err := cmp.Or(required("low", law.Low, nonNegative), required("high", law.High, nonNegative))
	if err == nil && *law.High <= *law.Low {
		err = invalid("high", "must be above low, which is %v; for one amount use fixed", *law.Low)
	}
	return parametric{"uniform", law.GetLow(), law.GetHigh(), demand.Uniform}, err
}

func readGamma(law *restockv1.GammaLaw) (parametric, error) {
	p := parametric{"gamma", law.GetShape(), law.GetRate(), demand.Gamma}
	byShape, byMoments := law.Shape != nil || law.Rate != nil, law.Mean != nil || law.Sd != nil
	switch {
	case byShape == byMoments:
		return p, invalid("", "needs either shape and rate, or mean and sd")
	case byShape:
		return p, cmp.Or(required("shape", law.Shape, positive), required("rate", law.Rate, positive))
	}
	p.b = law.GetMean() / (law.GetSd() * law.GetSd())
	p.a = law.GetMean() * p.b
	return p, checkMoments(law.Mean, law.Sd)
}

func readBinomial(law *restockv1.BinomialLaw) (parametric, error) {
	err := required("probability", law.Probability, probability)
	if law.Trials == nil {
		err = invalid("trials", "is required")
	}
	return parametric{"binomial", float64(law.GetTrials()), law.GetProbability(), demand.Binomial}, err
}

func readNegativeBinomial(law *restockv1.NegativeBinomialLaw) (parametric, error) {
	mean, sd := law.GetMean(), law.GetSd()
	err := checkMoments(law.Mean, law.Sd)
	if err == nil && sd*sd <= mean*(1+1e-12) {
		err = invalid("sd", "its square, %.6g, must be above the mean, %v; for less spread use poisson or binomial", sd*sd, mean)
	}
	return parametric{"negative_binomial", mean, sd, demand.NegativeBinomial}, err
}

func checkMoments(mean, sd *float64) error {
	return cmp.Or(required("mean", mean, positive), required("sd", sd, positive))
}

func orEmpty[T any](message *T) *T {
	if message == nil {
		return new(T)
	}
	return message
}
