package table

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/restockd/restock/importer/internal/units"
	"github.com/restockd/restock/importer/internal/words"
)

// claimed is how well a header fits a column. The lowest rank wins, and the user's own
// choices rank below zero.
type claimed struct {
	column *Column
	rank   int
	unit   string
}

// vocabulary finds the column that a header names.
type vocabulary struct {
	schema  Schema
	renames *Renames
	// byKey holds the headers as they are listed, and byMeaning as they translate.
	byKey, byMeaning map[string]claimed
	products         []string // the longest first
	known            map[string]claimed
}

func newVocabulary(schema Schema, renames *Renames) *vocabulary {
	v := &vocabulary{schema: schema, renames: renames, byKey: map[string]claimed{}, byMeaning: map[string]claimed{}, known: map[string]claimed{}}
	learnt := map[*Column]bool{}
	for _, column := range schema.Columns {
		if column.product != "" && !slices.Contains(v.products, column.product) {
			v.products = append(v.products, column.product)
		}
		if column = cmp.Or(column.general, column); !learnt[column] {
			learnt[column] = true
			v.learn(column)
		}
	}
	slices.SortStableFunc(v.products, func(a, b string) int { return len(b) - len(a) })
	return v
}

func (v *vocabulary) learn(column *Column) {
	for i, header := range slices.Backward(slices.Insert(slices.Clone(column.Also), column.Humble, column.Name)) {
		v.byKey[words.Key(header)] = claimed{column: column, rank: 2 * i}
		if meanings, unknown := words.Translate(header); unknown == nil {
			v.byMeaning[strings.Join(meanings, " ")] = claimed{column: column, rank: 2*i + 1}
		}
	}
}

// Guesser returns a function that says which column a header names, and in which unit.
func Guesser(schema Schema) func(header string) (*Column, string) {
	v := newVocabulary(schema, nil)
	return func(header string) (*Column, string) {
		claim := v.lookUp(header)
		return claim.column, claim.unit
	}
}

// lookUp returns a header's claim, whose column is nil if it has none.
func (v *vocabulary) lookUp(header string) claimed {
	const longest = 200
	if header == "" || len(header) > longest {
		return claimed{}
	}
	claim, ok := v.known[header]
	if ok {
		return claim
	}
	if claim = v.renames.claim(header, v.schema); claim.column == nil && !strings.Contains(header, "%") {
		if claim = v.guess(header); claim.column != nil && v.renames.ignores(claim.column, header) {
			claim = claimed{}
		}
	}
	v.known[header] = claim
	return claim
}

// guess also knows a header that names a product: "Diesel delivered".
func (v *vocabulary) guess(header string) claimed {
	for _, product := range v.products {
		rest, found := without(header, product)
		if !found {
			continue
		}
		claim := v.plain(rest)
		if claim.column == nil || claim.column.Kind == Text { // "# Paper" counts paper
			claim = v.plain("amount " + strings.ReplaceAll(rest, "#", ""))
		}
		for _, column := range v.schema.Columns {
			if claim.column != nil && column.general == claim.column && column.product == product {
				return claimed{column, claim.rank, claim.unit}
			}
		}
	}
	if claim := v.plain(header); slices.Contains(v.schema.Columns, claim.column) {
		return claim
	}
	return claimed{}
}

// without takes a phrase out of a text, and reports whether it was there.
func without(text, phrase string) (string, bool) {
	all, own := words.Split(text), words.Split(phrase)
	for i := 0; len(own) > 0 && i+len(own) <= len(all); i++ {
		if slices.Equal(all[i:i+len(own)], own) {
			return strings.Join(slices.Delete(all, i, i+len(own)), " "), true
		}
	}
	return text, false
}

// plain also knows a header that has a unit: "Delivery (kg)", "km to depot".
func (v *vocabulary) plain(header string) claimed {
	if claim, ok := v.byKey[words.Key(header)]; ok {
		return claim
	}
	if whole := v.translated(header, ""); whole.column != nil {
		return whole // any brackets hold a word of the header: "Lieferung (Mittel)"
	}
	name, unit := SplitUnit(header)
	claim, ok := v.byKey[words.Key(name)]
	if !ok || claim.column.Kind == Text {
		claim = v.translated(name, unit)
	}
	if bare := strings.NewReplacer("(", " ", ")", " ", "[", " ", "]", " ").Replace(header); claim.column == nil && bare != header {
		return v.plain(bare) // "km (from previous)"
	}
	if claim.column == nil || unit != "" && claim.column.Kind == Text {
		return claimed{}
	}
	claim.unit = unit
	return claim
}

func (v *vocabulary) translated(name, unit string) claimed {
	meanings, unknown := words.Translate(name)
	if unknown != nil {
		return claimed{}
	}
	find := func(meanings []string) claimed {
		return v.byMeaning[strings.Join(slices.Compact(slices.Sorted(slices.Values(meanings))), " ")]
	}
	claim := find(meanings)
	switch {
	case claim.column != nil && (unit == "" || claim.column.Kind != Text):
		return claim
	case units.OfLegs(unit):
		return find(append(meanings, "distance"))
	case units.Known(unit) && len(meanings) == 0:
		return find([]string{"amount"})
	}
	// These words add nothing to an amount: "quantity to deliver per visit".
	const loosely = 1000
	measured := slices.Contains(meanings, "amount")
	claim = find(slices.DeleteFunc(meanings, func(m string) bool { return m == "amount" || m == "visit" || m == "to" && measured }))
	if claim.column == nil || claim.column.Kind != Amount {
		return claimed{}
	}
	claim.rank += loosely
	return claim
}

var (
	bracketed = regexp.MustCompile(`^(.*?) ?[(\[](?:(?:in|en|em) )?([^()\[\]]{1,24})[)\]](.*)$`)
	perVisit  = regexp.MustCompile(`(?i)(?: ?/ ?| per )(?:visit|stop)$`)
	headWord  = regexp.MustCompile(`[\pL\pN]+['’]?`)
)

// SplitUnit takes the unit out of a header: what stands in brackets, or else words that
// name one.
func SplitUnit(header string) (name, unit string) {
	if parts := bracketed.FindStringSubmatch(header); parts != nil && (parts[3] == "" || units.Known(parts[2])) {
		return parts[1] + parts[3], perVisit.ReplaceAllString(strings.TrimSpace(parts[2]), "")
	}
	spans := headWord.FindAllStringIndex(header, -1)
	for length := 2; length > 0; length-- {
		for last := len(spans) - 1; last >= length-1; last-- {
			from, to := spans[last-length+1][0], spans[last][1]
			if unit = header[from:to]; units.Known(unit) && !strings.ContainsAny(unit, "'’") {
				return strings.Trim(header[:from]+" "+header[to:], " ,_/-"), unit
			}
		}
	}
	return header, ""
}

// score counts the columns that a row would name if it were the header.
func (v *vocabulary) score(headers []string) (columns map[*Column]bool, score int) {
	columns = map[*Column]bool{}
	spread := make([]int, len(v.schema.Spreads))
	for _, header := range headers {
		column := v.lookUp(header).column
		if column != nil {
			columns[column] = true
		}
		if column != nil || score > 0 {
			continue
		}
		if kind := v.spreadKind(header); kind >= 0 {
			spread[kind]++
			score = spread[kind] / 2 // one date and one stop make a row of data
		}
	}
	return columns, score + len(columns)
}

func (v *vocabulary) spreadKind(header string) int {
	return slices.IndexFunc(v.schema.Spreads, func(knows func(string) bool) bool { return header != "" && knows(header) })
}
