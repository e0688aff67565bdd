// Package tables is what every algorithm hands back: a policy as plain numbers.
// policy_file.proto says what the rows mean.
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
	// Stops has an entry for the last stop too, which is never used.
	Stops []Stop
}

// Stop is the policy at one customer.
type Stop struct {
	RestockLoad      int
	Proceed, OneTrip Table
}

// Table is a list of rows of breakpoints. A row in no band is empty.
type Table []Band

// Band is consecutive rows with equally many breakpoints.
type Band struct {
	FirstRow, Width int
	Breakpoints     []uint32
}
