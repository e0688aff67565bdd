package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/restockd/restock/importer/report"
)

// Renames holds the user's --column flags. One set serves all the tables of an
// import, and a nil set is empty.
type Renames struct {
	list []rename
}

type rename struct {
	name, header string
	used         bool
}

// ParseRenames reads NAME=HEADER pairs. An empty header leaves that column unread.
func ParseRenames(pairs []string, schemas ...Schema) (*Renames, error) {
	var names []string
	for _, schema := range schemas {
		for _, column := range schema.Columns {
			names = append(names, column.Name)
		}
	}
	slices.Sort(names)
	renames := &Renames{}
	for _, pair := range pairs {
		name, header, ok := strings.Cut(pair, "=")
		i := slices.IndexFunc(names, func(known string) bool { return Key(known) == Key(name) })
		if !ok || i < 0 {
			return nil, fmt.Errorf("--column %s: write NAME=HEADER, where NAME is one of %s",
				report.Quote(pair), strings.Join(slices.Compact(names), ", "))
		}
		renames.list = append(renames.list, rename{name: names[i], header: header, used: header == ""})
	}
	return renames, nil
}

// Unused returns an error if a header was found in no table.
func (r *Renames) Unused() error {
	for _, rename := range r.all() {
		if !rename.used {
			return fmt.Errorf("--column %s: no table has a column headed %s", rename.name, report.Quote(rename.header))
		}
	}
	return nil
}

func (r *Renames) all() []rename {
	if r == nil {
		return nil
	}
	return r.list
}

func (r *Renames) ignores(name string) bool {
	return slices.ContainsFunc(r.all(), func(re rename) bool { return re.name == name && re.header == "" })
}

func (r *Renames) headers(name string) []string {
	var headers []string
	for _, rename := range r.all() {
		if rename.name == name && rename.header != "" {
			headers = append(headers, rename.header)
		}
	}
	return headers
}

func (r *Renames) markUsed(name, header string) {
	bare, _ := splitUnit(header)
	for i, rename := range r.all() {
		if key := Key(rename.header); rename.name == name && (key == Key(header) || key == Key(bare)) {
			r.list[i].used = true
		}
	}
}
