package vroom

import (
	"encoding/json"
	"math"
	"slices"
	"strings"

	"github.com/restockd/restock/importer/internal/legs"
)

// id is a task's or a vehicle's number. It stays text, as it may not fit a float64.
type id string

func (i *id) UnmarshalJSON(text []byte) error {
	// A detour through a data frame turns 7 into 7.0 or "7".
	if string(text) != "null" {
		*i = id(strings.TrimSuffix(strings.Trim(string(text), `"`), ".0"))
	}
	return nil
}

func (i id) String() string { return string(i) }

// numbers is an amount or a location. What is no number in it is not finite.
type numbers []float64

func (n *numbers) UnmarshalJSON(text []byte) error {
	var entries []legs.Entry
	if json.Unmarshal(text, &entries) != nil {
		entries = []legs.Entry{legs.Entry(math.NaN())}
	}
	*n = nil
	for _, entry := range entries {
		*n = append(*n, float64(entry))
	}
	return nil
}

// isAmount reports whether the list holds only numbers, none below 0.
func (n numbers) isAmount() bool {
	return !slices.ContainsFunc(n, func(x float64) bool { return !(x >= 0) || math.IsInf(x, 0) })
}
