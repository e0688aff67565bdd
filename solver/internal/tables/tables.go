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

// Builder makes one table after another. Its zero value is ready.
type Builder struct {
	bands       []Band // their Breakpoints have only the right length, until Finish
	breakpoints []uint32
	nextRow     int
}

// Add copies a row. Rows come in rising order.
func (b *Builder) Add(number int, row []uint32) {
	if len(row) == 0 {
		return
	}
	if len(b.bands) == 0 || number != b.nextRow || b.bands[len(b.bands)-1].Width != len(row) {
		b.bands = append(b.bands, Band{FirstRow: number, Width: len(row)})
	}
	band := &b.bands[len(b.bands)-1]
	b.breakpoints = append(b.breakpoints, row...)
	band.Breakpoints = b.breakpoints[:len(band.Breakpoints)+len(row)]
	b.nextRow = number + 1
}

// Finish returns the table in memory of its own, and starts the next.
func (b *Builder) Finish() Table {
	table, rest := append(Table(nil), b.bands...), append([]uint32(nil), b.breakpoints...)
	for i := range table {
		size := len(table[i].Breakpoints)
		table[i].Breakpoints, rest = rest[:size:size], rest[size:]
	}
	b.bands, b.breakpoints = b.bands[:0], b.breakpoints[:0]
	return table
}
