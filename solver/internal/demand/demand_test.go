package demand

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"
)

func jointOnGrid(d Demand, grid Grid) map[[2]int]float64 {
	var placer Placer
	placer.Reset(grid)
	joint := make(map[[2]int]float64)
	for delivery, pickup := range placer.Terms(d) {
		for x := delivery.Low; x <= delivery.High; x++ {
			for y := pickup.Low; y <= pickup.High; y++ {
				joint[[2]int{x, y}] += delivery.Mass[delivery.Index(x)] * pickup.Mass[pickup.Index(y)]
			}
		}
	}
	return joint
}

// gaussianCopula is Sheppard's formula, which has nothing in common with a mixture.
func gaussianCopula(u, v, rho float64) float64 {
	if u <= 0 || v <= 0 || u >= 1 || v >= 1 {
		return max(min(u, v, 1), 0)
	}
	h, k := distuv.UnitNormal.Quantile(u), distuv.UnitNormal.Quantile(v)
	sign := math.Copysign(1, rho)
	return u*v + sign*quad.Fixed(func(angle float64) float64 {
		sin, cos := math.Sincos(sign * angle)
		return math.Exp(-(h*h-2*h*k*sin+k*k)/(2*cos*cos)) / (2 * math.Pi)
	}, 0, math.Asin(sign*rho), 100, nil, 0)
}

func TestCopulaGivesRectangleProbabilities(t *testing.T) {
	deliveries, pickups := []float64{0, 0.2, 0.5, 0.9, 1}, []float64{0, 0.001, 0.3, 0.5, 1} // cumulative
	law := func(cumulative []float64) *Law {
		weights := make([]float64, 4)
		for i := range weights {
			weights[i] = cumulative[i+1] - cumulative[i]
		}
		return Listed([]float64{0, 1, 2, 3}, weights)
	}
	for _, rho := range []float64{-0.99, -0.6, 0.01, 0.3, 0.9, 0.999} {
		joint := jointOnGrid(Pair(law(deliveries), law(pickups), rho), Grid{Capacity: 5, Levels: 5})
		c := func(x, y int) float64 { return gaussianCopula(deliveries[x], pickups[y], rho) }
		for x := range 4 {
			for y := range 4 {
				if got, want := joint[[2]int{x, y}], c(x+1, y+1)-c(x, y+1)-c(x+1, y)+c(x, y); math.Abs(got-want) > 1e-11 {
					t.Errorf("ρ = %v: P(%d, %d) = %v, want %v", rho, x, y, got, want)
				}
			}
		}
	}
}

func TestDrawsAgreeWithTheGrid(t *testing.T) {
	const draws = 40_000
	grid := Grid{Capacity: 10, Levels: 100}
	for name, d := range map[string]Demand{
		"independent": Pair(must(Gamma(2, 1, 10)), must(Poisson(3, 10)), 0),
		"copula":      Pair(must(Gamma(2, 1, 10)).OrNothing(0.3), must(Poisson(3, 10)), -0.7),
		"joint":       Joint([]Outcome{{4, 1, 1}, {0.33, 6.01, 2}, {0.37, 5, 1}, {4, 0, 3}, {9, 9, 0}}),
	} {
		var total, want, sum, squares float64
		for point, mass := range jointOnGrid(d, grid) {
			total, want = total+mass, want+mass*grid.Amount(point[0])*grid.Amount(point[1])
		}
		draw, random := d.Sampler(), rand.New(rand.NewPCG(5, 6))
		for range draws {
			x, y := draw(random)
			sum, squares = sum+x*y-want, squares+(x*y-want)*(x*y-want)
		}
		if math.Abs(total-1) > 1e-12 || math.Abs(sum) > 4*math.Sqrt(squares) {
			t.Errorf("%s: the grid has mass %v and E[xy] = %v; draws give %v", name, total, want, want+sum/draws)
		}
	}
}
