package table

import (
	"regexp"
	"slices"
	"strings"
)

// Kind says what a column holds.
type Kind int

// The kinds of column.
const (
	Text Kind = iota
	Number
	// Degrees are numbers that never have a thousands separator.
	Degrees
	Dates
)

// Column is one column that a table may have.
type Column struct {
	Name string
	Kind Kind
	// Also lists other headers for it, the likeliest first. The first that the table
	// has is the column.
	Also []string
	// Humble is how many of those others are likelier than the name itself.
	Humble int
}

// Schema describes a table.
type Schema struct {
	// Example is a header that would do, for the message when none is found.
	Example string
	Columns []*Column
	// Telltale columns tell this table from the others in a workbook.
	Telltale []*Column
}

// claimed is how well a header fits a column. The lowest rank wins.
type claimed struct {
	column *Column
	rank   int
	unit   string
}

// vocabulary maps the Key of a header to its column.
type vocabulary map[string]claimed

func newVocabulary(schema Schema, renames *Renames) vocabulary {
	words := vocabulary{}
	for _, column := range schema.Columns {
		if renames.ignores(column.Name) {
			continue
		}
		for i, header := range slices.Backward(slices.Insert(slices.Clone(column.Also), column.Humble, column.Name)) {
			words[Key(header)] = claimed{column: column, rank: 1 + i}
		}
	}
	for _, column := range schema.Columns {
		for _, header := range renames.headers(column.Name) {
			words[Key(header)] = claimed{column: column}
		}
	}
	return words
}

var (
	bracketedUnit = regexp.MustCompile(`^(.+?) ?[(\[](?:in )?([^()\[\]]{1,24})[)\]]$`)
	trailingUnit  = regexp.MustCompile(`(?i)^(.+?)(?:[ _/-]in)?[ ,_/-]+(kg|t|tonnes|tons|lbs?|l|litres|liters|gal|m3|m³|units|pcs|pallets|crates|km|mi|miles|m|min|mins|minutes|s|sec|seconds|h|deg)$`)
)

// lookUp also knows a header that ends in its unit: "Delivery (kg)", "to_depot_km".
func (words vocabulary) lookUp(header string) (claimed, bool) {
	if claim, ok := words[Key(header)]; ok && Key(header) != "" {
		return claim, true
	}
	name, unit := splitUnit(header)
	claim, ok := words[Key(name)]
	if !ok || unit == "" || claim.column.Kind == Text {
		return claimed{}, false
	}
	claim.unit = unit
	return claim, true
}

func splitUnit(header string) (name, unit string) {
	for _, form := range []*regexp.Regexp{bracketedUnit, trailingUnit} {
		if parts := form.FindStringSubmatch(header); parts != nil {
			return parts[1], strings.TrimSpace(parts[2])
		}
	}
	return header, ""
}

// columnsIn returns the columns that a row would name if it were the header.
func (words vocabulary) columnsIn(cells []cell) map[*Column]bool {
	const longestHeader = 200
	found := map[*Column]bool{}
	for _, c := range cells {
		if c.Text == "" || len(c.Text) > longestHeader {
			continue
		}
		if claim, ok := words.lookUp(c.Text); ok {
			found[claim.column] = true
		}
	}
	return found
}
