package tables

// Builder makes one table after another. Its zero value is ready.
type Builder struct {
	bands       []Band // their Breakpoints have only the right length, until Finish
	breakpoints []uint32
	nextRow     int

	spareBands       []Band
	spareBreakpoints []uint32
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

// Finish returns the table in memory that is never written again, and starts the next.
func (b *Builder) Finish() Table {
	table, rest := carve(&b.spareBands, b.bands), carve(&b.spareBreakpoints, b.breakpoints)
	for i := range table {
		size := len(table[i].Breakpoints)
		table[i].Breakpoints, rest = rest[:size:size], rest[size:]
	}
	b.bands, b.breakpoints = b.bands[:0], b.breakpoints[:0]
	return table
}

// carve copies items to spare memory, so that tables of one row share an allocation.
func carve[T any](spare *[]T, items []T) []T {
	if len(*spare) < len(items) {
		*spare = make([]T, max(len(items), 32))
	}
	copied := (*spare)[:len(items):len(items)]
	*spare = (*spare)[copy(copied, items):]
	return copied
}
