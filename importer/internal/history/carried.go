package history

import (
	"fmt"

	"github.com/restockd/restock/importer/internal/table"
)

// carried is a date or a stop that may be written once for a block of rows.
type carried struct {
	text string
	row  int
	// banner says that it stands on a row of its own, or names the table.
	banner bool

	// How many rows have it written, have it written again, and take it from above.
	written, repeated, filled int
	firstFilled               int
}

func (c *carried) head(text string, row int) { c.text, c.row, c.banner = text, row, true }

// pass moves on to a row whose cell holds the text, or nothing.
func (c *carried) pass(text string, row int) {
	switch {
	case text != "":
		if c.written++; text == c.text {
			c.repeated++
		}
		c.text, c.row, c.banner = text, row, false
	case c.text != "":
		if c.filled++; c.firstFilled == 0 && !c.banner {
			c.firstFilled = row
		}
	}
}

// check refuses empty cells in a column that is otherwise filled in: those were forgotten.
func (c *carried) check(r *reader, column *table.Column, problem string) error {
	switch {
	case c.firstFilled == 0:
		return nil
	case 3*c.filled < c.written || 2*c.repeated > c.filled:
		return fmt.Errorf("%s: %s", r.At(c.firstFilled, column), problem)
	}
	r.log.report.Notef("%s: an empty %s is that of the row above", r.Name(), column.Name)
	return nil
}
