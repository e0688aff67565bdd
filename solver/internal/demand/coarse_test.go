package demand

import (
	"math"
	"testing"
)

func TestACoarseGridKeepsTheVarianceAndEachChanceOfShortage(t *testing.T) {
	const mean, sd = 30, 10
	law, err := Gamma(mean*mean/(sd*sd), mean/(sd*sd*1.0), 300)
	if err != nil {
		t.Fatal(err)
	}
	grid := Grid{Capacity: 300, Levels: 40, Coarse: true}
	var placer Placer
	placer.Reset(grid)
	w := placer.Weights(law)
	var first, second, beyond float64
	for level := w.High; level >= w.Low; level-- {
		i, amount := w.Index(level), grid.Amount(level)
		want := 1 - law.family.(*curve).share(amount)
		if got := beyond + w.Above[i]; math.Abs(got-want) > coarseTail || w.Mass[i] < 0 {
			t.Errorf("at %v, the mass is %v and the chance of more is %v, want %v", amount, w.Mass[i], got, want)
		}
		first, second, beyond = first+w.Mass[i]*amount, second+w.Mass[i]*amount*amount, beyond+w.Mass[i]
	}
	// Left alone, the grid would add 9 to the variance.
	if variance := second - first*first; math.Abs(first-mean) > 1e-3 || math.Abs(variance-sd*sd) > 0.5 {
		t.Errorf("the mean is %v and the variance %v, want %v and %v", first, variance, mean, sd*sd)
	}
}
