package policy

import (
	"math"

	"github.com/restockd/restock/internal/fault"
)

// All three are fractions of the capacity.
const (
	zeroTolerance = 1e-6
	weighingError = 0.01
	maxShortfall  = 100
)

// state is a report's z and r, split into amounts that are never negative.
type state struct {
	goods, owed float64
	space, left float64
}

func (s state) short() bool { return s.owed > 0 || s.left > 0 }

// readState refuses what cannot be, and forgives rounding and weighing error.
func readState(z, r, capacity float64) (state, error) {
	goods, owed, err := split("z", z, capacity)
	if err != nil {
		return state{}, err
	}
	space, left, err := split("r", r, capacity)
	if err != nil {
		return state{}, err
	}
	if goods+space > capacity*(1+weighingError)*(1+1e-12) {
		field := "z"
		if goods <= capacity {
			field = "r"
		}
		return state{}, fault.InvalidReport.Fieldf(field,
			"goods of %v and free space of %v are more than the capacity of %v", goods, space, capacity)
	}
	goods = min(goods, capacity)
	return state{goods: goods, owed: owed, space: min(space, capacity-goods), left: left}, nil
}

func split(field string, value, capacity float64) (surplus, shortfall float64, err error) {
	switch {
	case math.IsNaN(value) || math.IsInf(value, 0):
		return 0, 0, fault.InvalidReport.Fieldf(field, "%v is not a finite number", value)
	case value < -maxShortfall*capacity:
		return 0, 0, fault.InvalidReport.Fieldf(field,
			"a shortfall of %v is more than %d times the capacity of %v", -value, maxShortfall, capacity)
	case math.Abs(value) <= zeroTolerance*capacity:
		return 0, 0, nil
	}
	return max(value, 0), max(-value, 0), nil
}

// extraTrips counts the full round trips after which the shortfall fits one vehicle.
func (s state) extraTrips(capacity float64) int {
	return max(int(math.Ceil(max(s.owed, s.left)/capacity-zeroTolerance))-1, 0)
}

// afterTrips returns what is still owed and left after some full round trips.
// Each is cut at the capacity, which is all that the next trip can move.
func (s state) afterTrips(trips int, capacity float64) (owed, left float64) {
	moved := float64(float64(trips) * capacity)
	rest := func(amount float64) float64 {
		if amount-moved <= zeroTolerance*capacity {
			return 0
		}
		return min(amount-moved, capacity)
	}
	return rest(s.owed), rest(s.left)
}
