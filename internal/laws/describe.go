package laws

import (
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/gonum/stat"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Describe returns a fitted law in a few words.
func Describe(law *restockv1.Law) string {
	var text string
	switch kind := law.GetKind().(type) {
	case nil:
		return "none"
	case *restockv1.Law_Fixed:
		text = "always " + brief(kind.Fixed)
	case *restockv1.Law_Gamma:
		text = withMoments("gamma", kind.Gamma.GetMean(), kind.Gamma.GetSd())
	case *restockv1.Law_Lognormal:
		text = withMoments("lognormal", kind.Lognormal.GetMean(), kind.Lognormal.GetSd())
	case *restockv1.Law_Normal:
		text = withMoments("normal", kind.Normal.GetMean(), kind.Normal.GetSd())
	case *restockv1.Law_Poisson:
		text = withMoments("poisson", kind.Poisson.GetMean(), math.Sqrt(kind.Poisson.GetMean()))
	case *restockv1.Law_NegativeBinomial:
		text = withMoments("negative binomial", kind.NegativeBinomial.GetMean(), kind.NegativeBinomial.GetSd())
	case *restockv1.Law_Binomial:
		n, p := float64(kind.Binomial.GetTrials()), kind.Binomial.GetProbability()
		text = withMoments("binomial", n*p, math.Sqrt(n*p*(1-p)))
	case *restockv1.Law_Table:
		mean, sd := stat.PopMeanStdDev(kind.Table.GetValues(), kind.Table.GetWeights())
		text = withMoments(fmt.Sprintf("table of %d,", len(kind.Table.GetValues())), mean, sd)
	}
	if p := law.GetZeroProbability(); p > 0 {
		text += fmt.Sprintf(", or nothing (%s %%)", strconv.FormatFloat(100*p, 'g', 2+int(p/0.99), 64))
	}
	return text
}

func withMoments(name string, mean, sd float64) string {
	return name + " " + brief(mean) + " ± " + brief(sd)
}

func brief(x float64) string {
	decimals := min(max(2-int(math.Floor(math.Log10(max(x, 1e-6)))), 0), 6)
	return strconv.FormatFloat(x, 'f', decimals, 64)
}
