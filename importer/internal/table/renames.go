package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/units"
	"github.com/restockd/restock/importer/internal/words"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// The ranks of the user's choices: the closer the spelling, the better.
const (
	byNumber = iota - 4
	exactly
	butForCase
	byKey
)

// Renames holds the user's choices of columns. One set serves all the tables of an
// import, and a nil set is empty.
type Renames struct {
	list []*restockv1.ColumnChoice
	used map[*restockv1.ColumnChoice]bool
}

// NewRenames checks that each choice names a column of one of the schemas.
func NewRenames(choices []*restockv1.ColumnChoice, schemas ...Schema) (*Renames, error) {
	var all Schema
	for _, schema := range schemas {
		all.Columns = append(all.Columns, schema.Columns...)
	}
	for _, choice := range choices {
		if all.named(choice.GetName()) == nil && (choice.GetName() != "" || choice.GetHeader() == "" && choice.GetColumn() == 0) {
			return nil, fmt.Errorf("no column is called %s; write --column NAME=HEADER, where NAME is one of %s",
				report.Quote(choice.GetName()), strings.Join(slices.Compact(slices.Sorted(slices.Values(all.names()))), ", "))
		}
	}
	return &Renames{list: choices, used: map[*restockv1.ColumnChoice]bool{}}, nil
}

func (s Schema) named(name string) *Column {
	if i := slices.IndexFunc(s.Columns, func(c *Column) bool { return c.isNamed(name) }); i >= 0 {
		return s.Columns[i]
	}
	return nil
}

func (s Schema) names() (names []string) {
	for _, column := range s.Columns {
		names = append(names, column.Name)
	}
	return names
}

// Unused returns an error if a header was found in no table.
func (r *Renames) Unused() error {
	for _, choice := range r.all() {
		if choice.GetName() != "" && choice.GetHeader() != "" && !r.used[choice] {
			return fmt.Errorf("no table has a column headed %s; check --column %s", report.Quote(choice.GetHeader()), choice.GetName())
		}
	}
	return nil
}

func (r *Renames) all() []*restockv1.ColumnChoice {
	if r == nil {
		return nil
	}
	return r.list
}

// ignores reports whether the user wants a column, or a header, left unread.
func (r *Renames) ignores(column *Column, header string) bool {
	return slices.ContainsFunc(r.all(), func(c *restockv1.ColumnChoice) bool {
		return c.GetColumn() == 0 && (c.GetHeader() == "" && column.isNamed(c.GetName()) || c.GetName() == "" && strings.EqualFold(c.GetHeader(), header))
	})
}

// claim returns the choice that spells the header most closely.
func (r *Renames) claim(header string, schema Schema) (best claimed) {
	for _, choice := range r.all() {
		if column, rank := schema.named(choice.GetName()), closeness(choice.GetHeader(), header); column != nil && rank < best.rank {
			best = chosen(column, rank, header)
		}
	}
	return best
}

func chosen(column *Column, rank int, header string) claimed {
	claim := claimed{column: column, rank: rank}
	if name, unit := SplitUnit(header); column != nil && column.Kind.measured() && (units.Known(unit) || rank == byKey && name != header) {
		claim.unit = unit
	}
	return claim
}

// closeness is 0 if the two are not the same header.
func closeness(chosen, header string) int {
	bare, _ := SplitUnit(header)
	switch chosen = Clean(chosen); {
	case chosen == "":
		return 0
	case chosen == header:
		return exactly
	case strings.EqualFold(chosen, header):
		return butForCase
	case strings.Contains(chosen, "%") == strings.Contains(header, "%") && slices.Contains([]string{words.Key(header), words.Key(bare)}, words.Key(chosen)):
		return byKey
	}
	return 0
}

// at returns the name that the user gave to column i of a file, counted from 0.
func (r *Renames) at(file string, i int) (name string, ok bool) {
	for _, choice := range slices.Backward(r.all()) {
		if choice.GetFile() == file && int(choice.GetColumn()) == i+1 {
			return choice.GetName(), true
		}
	}
	return "", false
}

func (r *Renames) numbers(file string) bool {
	return slices.ContainsFunc(r.all(), func(c *restockv1.ColumnChoice) bool { return c.GetFile() == file && c.GetColumn() > 0 })
}

func (r *Renames) markUsed(column *Column, header string) {
	for _, choice := range r.all() {
		if column.isNamed(choice.GetName()) && closeness(choice.GetHeader(), header) < 0 {
			r.used[choice] = true
		}
	}
}
