package demand

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func must(law *Law, err error) *Law {
	if err != nil {
		panic(err)
	}
	return law
}

// knownLaws have means and sds from closed forms, after truncation.
var knownLaws = []struct {
	name     string
	law      *Law
	mean, sd float64
}{
	{"fixed", Listed([]float64{3.3}, nil), 3.3, 0},
	{"table", Listed([]float64{7, 0.25, 30}, []float64{2, 2, 0}), 3.625, 3.375},
	{"uniform", must(Uniform(1, 4, 20)), 2.5, 3 / math.Sqrt(12)},
	{"uniform, cut", must(Uniform(1, 40, 4)), 2.5, 3 / math.Sqrt(12)},
	{"normal", must(Normal(9, 1.2, 20)), 9, 1.2},
	{"half normal", must(Normal(0, 2, 20)), 2 * math.Sqrt(2/math.Pi), 2 * math.Sqrt(1-2/math.Pi)},
	{"normal, mostly cut", must(Normal(11, 1, 10)), 9.474864723839, 0.446203614475},
	{"lognormal", must(Lognormal(3, 1, 100)), 3, 1},
	{"gamma", must(Gamma(5, 4, 20)), 1.25, math.Sqrt(5) / 4},
	{"gamma with a pole", must(Gamma(0.3, 1, 100)), 0.3, math.Sqrt(0.3)},
	{"gamma, tiny", must(Gamma(4, 400, 20)), 0.01, 0.005},
	{"poisson", must(Poisson(4.2, 100)), 4.2, math.Sqrt(4.2)},
	{"poisson, cut", must(Poisson(2, 2)), 1.2, math.Sqrt(0.56)},
	{"binomial", must(Binomial(6, 0.61, 20)), 3.66, math.Sqrt(3.66 * 0.39)},
	{"binomial, certain", must(Binomial(6, 1, 20)), 6, 0},
	{"negative binomial", must(NegativeBinomial(4, 3, 200)), 4, 3},
	{"negative binomial, falling from 0", must(NegativeBinomial(1, 2, 500)), 1, 2},
	{"or nothing", must(Uniform(2, 4, 20)).OrNothing(0.25), 2.25, math.Sqrt(0.75*28/3 - 2.25*2.25)},
}

func TestPlacingKeepsMassAndMean(t *testing.T) {
	for _, known := range knownLaws {
		for _, levels := range []int{1, 7, 20, 333} {
			grid := Grid{Capacity: 20, Levels: levels}
			var placer Placer
			placer.Reset(grid)
			w := placer.Weights(known.law)
			var total, mean float64
			for level := w.Low; level <= w.High; level++ {
				i := w.Index(level)
				total, mean = total+w.Mass[i], mean+w.Mass[i]*grid.Amount(level)
				if w.Diffuse() && math.Abs(w.Below[i]+w.Exact[i]+w.Above[i]-w.Mass[i]) > 1e-15 || w.Mass[i] < 0 {
					t.Errorf("%s on %d levels: level %d is negative, or its parts do not add up", known.name, levels, level)
				}
			}
			if math.Abs(total-1) > 1e-12 || math.Abs(mean-known.mean) > 1e-6 {
				t.Errorf("%s on %d levels: mass %v and mean %v, want 1 and %v", known.name, levels, total, mean, known.mean)
			}
			if w.High > max(grid.Reach(known.law.High), 1) {
				t.Errorf("%s on %d levels: reaches level %d, past its own bound", known.name, levels, w.High)
			}
		}
	}
}

func TestDrawsHaveTheLawsMoments(t *testing.T) {
	const draws = 20_000
	for _, known := range knownLaws {
		s, random := known.law.sampler(), rand.New(rand.NewPCG(3, 4))
		for way, draw := range map[string]func(int) float64{
			"draw":     func(int) float64 { return s.draw(random) },
			"quantile": func(i int) float64 { return s.quantile((float64(i) + 0.5) / draws) },
		} {
			var sum, squares float64
			for i := range draws {
				x := draw(i) - known.mean
				sum, squares = sum+x, squares+x*x
			}
			if sd := math.Sqrt(squares / draws); !(math.Abs(sum/draws) <= 4*known.sd/math.Sqrt(draws) && math.Abs(sd-known.sd) <= 0.06*known.sd) {
				t.Errorf("%s by %s: mean %v and sd %v, want %v and %v", known.name, way, known.mean+sum/draws, sd, known.mean, known.sd)
			}
		}
	}
}

func TestWholeUnitsStayOnTheirLevels(t *testing.T) {
	var placer Placer
	placer.Reset(Grid{Capacity: 6, Levels: 60}) // a step of 0.1, which no float holds exactly
	w, poisson := placer.Weights(must(Poisson(2.5, 50))), distuv.Poisson{Lambda: 2.5}
	if w.Diffuse() {
		t.Fatal("whole units were shared between levels")
	}
	for k := range 20 {
		if got, want := w.Mass[w.Index(10*k)], poisson.Prob(float64(k)); math.Abs(got-want) > 1e-15 {
			t.Errorf("P(%d) = %v, want %v", k, got, want)
		}
	}
}

func TestCut(t *testing.T) {
	for name, c := range map[string]struct {
		law  *Law
		want float64
	}{
		"uniform":                  {must(Uniform(0, 10, 8)), 0.2},
		"normal, below zero alone": {must(Normal(0, 1, 50)), 0},
		"poisson":                  {must(Poisson(2, 2.5)), 1 - 5*math.Exp(-2)},
		"binomial":                 {must(Binomial(3, 0.5, 2)), 0.125},
		"binomial, whole":          {must(Binomial(3, 0.5, 3)), 0},
		"geometric":                {must(NegativeBinomial(1, math.Sqrt2, 2)), 0.125},
	} {
		if math.Abs(c.law.Cut-c.want) > 1e-12 {
			t.Errorf("%s: the cut is %v, want %v", name, c.law.Cut, c.want)
		}
	}
	if _, err := Normal(100, 1, 10); !errors.Is(err, ErrAllCut) {
		t.Errorf("a law wholly above its max gave %v", err)
	}
	if _, err := NegativeBinomial(1e6, 1e7, 1e9); !errors.Is(err, ErrTooWide) {
		t.Errorf("a law of a billion amounts gave %v", err)
	}
}
