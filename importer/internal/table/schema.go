package table

import "github.com/restockd/restock/importer/internal/words"

// Kind says what a column holds.
type Kind int

// The kinds of column.
const (
	Text Kind = iota
	Dates
	// Degrees are numbers that never have a thousands separator.
	Degrees
	Number
	// Capacity, Amount and Leg are numbers that may have a unit. Only a capacity may be
	// merged over several rows.
	Capacity
	Amount
	Leg
)

func (k Kind) numeric() bool  { return k >= Number }
func (k Kind) measured() bool { return k >= Capacity }

// Column is one column that a table may have.
type Column struct {
	Name string
	Kind Kind
	// Also lists other headers for it, the likeliest first. The first that the table
	// has is the column. Each stands for its translations too.
	Also []string
	// Humble is how many of those others are likelier than the name itself.
	Humble int
	// Alias is another name by which the user may choose it.
	Alias string
	// Optional says that two headers for it are no error, until [Table.Sure] is asked.
	Optional bool
	// SD is what a plain "sd" means to the right of this column.
	SD *Column

	general *Column // if this is its form for one product
	product string
}

// For returns the column's form for one product: "delivery:diesel".
func (c *Column) For(product string) *Column {
	if product == "" {
		return c
	}
	own := &Column{Name: c.Name + ":" + product, Kind: c.Kind, Optional: c.Optional, general: c, product: product}
	if c.Alias != "" {
		own.Alias = c.Alias + ":" + product
	}
	return own
}

func (c *Column) isNamed(name string) bool {
	return name != "" && (words.Key(c.Name) == words.Key(name) || c.Alias != "" && words.Key(c.Alias) == words.Key(name))
}

// Schema describes a table.
type Schema struct {
	// Holds names the table in a preview.
	Holds string
	// Example is a header that would do, for the message when none is found.
	Example string
	Columns []*Column
	// Telltale columns tell this table from the others in a workbook, and Foreign headers
	// the others from it.
	Telltale []*Column
	Foreign  []string
	// Spreads has a test for each kind of header in a table that has a column for each of something.
	Spreads []func(header string) bool
}

// Pairs joins each word of one list to each of the other, both ways round.
func Pairs(first, second []string) []string {
	var headers []string
	for _, a := range first {
		for _, b := range second {
			headers = append(headers, a+" "+b, b+" "+a)
		}
	}
	return headers
}
