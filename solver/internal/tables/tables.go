// Package tables holds a policy's tables, and is what every algorithm hands back.
//
// A table is a list of rows, and a row is a few rising breakpoints. From one row to
// the next a breakpoint moves along a curve, so a [Table] stores each curve as
// straight pieces. Nothing is lost by that, and it is read without being unpacked.
// docs/policy-file.md gives the bytes, and policy_file.proto what the rows mean.
package tables

// Layout says what a policy's tables depend on.
type Layout int

// A route with one quantity has tables of one row.
const (
	GoodsAndSpace Layout = iota
	Goods
	Space
)

// Solution is an optimal policy. Loads are levels of goods.
type Solution struct {
	Layout    Layout
	Cost      float64
	FirstLoad int
	// Stops has an entry for the last stop too, of which only the single errands are used.
	Stops []Stop
}

// Stop is the policy at one customer.
type Stop struct {
	RestockLoad      int
	Proceed, OneTrip Table
	// UnloadOnly and LoadOnly are nil where no trip is the better for doing less.
	UnloadOnly, LoadOnly *Errand
}

// Errand says when a trip only unloads, or only loads.
type Errand struct{ Detour, RoundTrip, Loads Table }
