package reference

// Algorithm fills in f_j from customer j's equations.
type Algorithm func(e *equations, f *values)

// Plain is the initial algorithm: (1) and (2) in every state.
func Plain(e *equations, f *values) {
	for z, r := range f.states {
		goOn := e.goOn(z, r)
		f.set(z, r, min(goOn, e.a), e.dearer(goOn))
	}
}

// Walk is the special-purpose algorithm of section 2.2. By Proposition 1, once going
// on costs more than A_j it does so in every worse state, so each walk stops there.
// It is right only where that proposition holds.
func Walk(e *equations, f *values) {
	// Steps 1 and 2: r_j, walking down from r = −ρ. All z ≥ 0 are alike.
	walkDown(e, -1, -e.q, func(r int) float64 { return e.goOn(0, r) }, func(r int, cost float64, restocks bool) {
		for z := 0; z <= e.q; z++ {
			f.set(z, r, cost, restocks)
		}
	})

	// Steps 3 and 4: q_j, walking down from z = −ρ. All r ≥ 0 are alike.
	walkDown(e, -1, -e.q, func(z int) float64 { return e.goOn(z, 0) }, func(z int, cost float64, restocks bool) {
		for r := 0; r <= e.q; r++ {
			f.set(z, r, cost, restocks)
		}
	})

	// Steps 5 to 7: s_1j(z), walking down from r = Q − z.
	for z := 0; z <= e.q; z++ {
		walkDown(e, e.q-z, 0, func(r int) float64 { return e.goOn(z, r) }, func(r int, cost float64, restocks bool) {
			f.set(z, r, cost, restocks)
		})
	}

	// Steps 8 to 10: s_2j(r), walking down from z = −ρ.
	for r := -1; r >= -e.q; r-- {
		walkDown(e, -1, -e.q, func(z int) float64 { return e.goOn(z, r) }, func(z int, cost float64, restocks bool) {
			f.set(z, r, cost, restocks)
		})
	}
}

// walkDown finds one critical number. Above it the driver goes on; from it down,
// the cost is A_j, and no integral is needed.
func walkDown(e *equations, from, to int, goOn func(int) float64, set func(level int, cost float64, restocks bool)) {
	critical := from
	for ; critical >= to; critical-- {
		cost := goOn(critical)
		if e.dearer(cost) {
			break
		}
		set(critical, cost, false)
	}
	for level := critical; level >= to; level-- {
		set(level, e.a, true)
	}
}
