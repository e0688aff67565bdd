package table

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/restockd/restock/importer/internal/importtest"
	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/source"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

var (
	idColumn     = &Column{Name: "id", Also: []string{"stop id"}}
	latColumn    = &Column{Name: "lat", Kind: Degrees, Also: []string{"latitude"}}
	weightColumn = &Column{Name: "net_weight", Kind: Number}
	countColumn  = &Column{Name: "count", Kind: Number}
	dateColumn   = &Column{Name: "date", Kind: Dates}
	testSchema   = Schema{Example: "id,lat", Columns: []*Column{idColumn, latColumn, weightColumn, countColumn, dateColumn}, Telltale: []*Column{latColumn}}
)

// readAll returns a table as "cell cell; cell cell", its columns in the schema's order.
func readAll(content string, opts Options) (string, *report.Report, error) {
	out := &report.Report{}
	file, err := source.Open(source.Input{Path: "in.csv", Content: append([]byte{}, content...)}, MaxBytes)
	if err != nil {
		return "", out, err
	}
	defer file.Close()
	table, err := Open(file, testSchema, opts, out)
	if err != nil {
		return "", out, err
	}
	defer table.Close()
	table.Explain()
	var rows []string
	for table.Next() {
		var cells []string
		for _, column := range testSchema.Columns {
			var value any = table.Text(column)
			switch {
			case value == "":
				continue
			case column.Kind == Dates:
				value, err = table.Date(column)
			case column.Kind != Text:
				value, _, err = table.Number(column)
			}
			if err != nil {
				return "", out, err
			}
			cells = append(cells, fmt.Sprint(value))
		}
		rows = append(rows, strings.Join(cells, " "))
	}
	return strings.Join(rows, "; "), out, table.Err()
}

func encode(t *testing.T, e encoding.Encoding, text string) string {
	encoded, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "id,lat,net_weight\nCafé,52.37,1234.5\n007,4.941,12\n"
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	for name, content := range map[string]string{
		"clean":              clean,
		"byte-order mark":    "\uFEFF" + clean,
		"UTF-16":             encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), replace(",", "\t", "\n", "\r\n")),
		"UTF-16, big-endian": encode(t, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), clean),
		"Windows-1252":       encode(t, charmap.Windows1252, clean),
		"loose accents":      replace("é", "e\u0301"),
		"CR":                 replace("\n", "\r"),
		"no last line end":   strings.TrimSpace(clean),
		"decimal commas":     replace(",", ";", ".", ","),
		"bars":               replace(",", "|"),
		"sep line":           "sep=:\n" + replace(",", ":"),
		"spaces":             replace(",", " , ", "007", "\u00a0007"),
		"quotes":             replace("Café", ` "Café"`, "52.37", `"52,37"`, "007", `="007"`),
		"thousands":          replace("1234.5", `"1,234.5"`),
		"German thousands":   replace("1234.5", "1.234,5", ",", ";", ".", ","),
		"French thousands":   replace("1234.5", "1\u202f234,5", ",", ";"),
		"Swiss thousands":    replace("1234.5", "1’234.5"),
		"exponent":           replace("1234.5", "1.2345E+03"),
		"hemisphere":         replace("52.37", "52.37° N"),
		"title":              "Round 4, north; week 12\nid:,17\n\n" + clean,
		"empty rows":         replace("\n", "\n,,\n \n"),
		"fence":              "```csv\n" + clean + "```\n",
		"headers":            replace("id,lat,net_weight", "Stop ID,LATITUDE, Net Weight (kg)"),
		"row of units":       replace("weight\n", "weight\n,°,[kg]\n"),
		"header again":       replace("007", "id,lat,net_weight\n007"),
		"extra columns":      "note,id,lat,net_weight,\n5\" pipe,Café,52.37,1234.5,\n\"two\nlines, and \"\"quotes\"\"\",007,4.941,12,\n",
	} {
		t.Run(name, func(t *testing.T) {
			got, _, err := readAll(content, Options{})
			if want := "Café 52.37 1234.5; 007 4.941 12"; got != want || err != nil {
				t.Errorf("got %q, %v; want %q", got, err, want)
			}
		})
	}
}

func TestRefusals(t *testing.T) {
	for name, c := range map[string]struct{ content, want string }{
		"unquoted comma": {"id,lat\na,52,37\n", `in.csv: row 2, column 3: "37" stands beyond the header`},
		"split number":   {"id,count,lat\na,1,\nb,1,200,\nc,3,\n", "row 3, column 2 (count): the row has more cells than the others"},
		"open quote":     {"id,lat,note\na,1,\"open\nb,2,x\n", "in.csv: row 2, column 3: a quote opens here"},
		"stray quotes":   {"id,lat,note\na,1,\"open\nb,2,5\" pipe\n", "in.csv: row 2, column 3: a quote opens here"},
		"word":           {"title\n\nid,count\na,1\nb,n/a\n", `in.csv: row 5, column 2 (count): "n/a" is not a number`},
		"twin columns":   {"id,count,Count\na,1,2\n", "row 1, column 3 (Count): this and column 2 (count) could both be count"},
		"no header":      {"a,1\nb,2\n", "no row names the columns"},
		"long row":       {"id,lat\n" + strings.Repeat("x", maxRowBytes+1), "row 2 is longer than the limit"},
		"broken UTF-8":   {"id,lat\né,1\n\xe9,2\n", "line 3: the byte 0xE9 is not UTF-8"},
		"old workbook":   {"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", "save it as plain xlsx"},
		"empty":          {"", "the file is empty"},
	} {
		t.Run(name, func(t *testing.T) {
			_, _, err := readAll(c.content, Options{})
			importtest.Refused(t, err, c.want)
		})
	}
}

func TestAGuessedCodePageIsSaidAndCanBeNamed(t *testing.T) {
	content := encode(t, charmap.Windows1250, "id,lat\nŁódź,1\n")
	_, out, _ := readAll(content, Options{})
	importtest.Said(t, out.Warnings(), "--encoding")

	got, out, _ := readAll(content, Options{Encoding: "windows-1250"})
	importtest.Equal(t, got, "Łódź 1")
	importtest.Quiet(t, out)
}

func TestRenames(t *testing.T) {
	_, out, _ := readAll("id,net_wieght,colour\na,1,red\n", Options{})
	importtest.Said(t, out.Warnings(), `--column net_weight="net_wieght"`)
	importtest.Said(t, out.Notes(), `columns not read: "net_wieght", "colour"`)

	renames, _ := NewRenames([]*restockv1.ColumnChoice{{Name: "id", Header: "Kunde"}, {Name: "count"}, {Name: "lat", Header: "Breite"}}, testSchema)
	got, _, _ := readAll("id,Kunde,count\n1,a,many\n", Options{Renames: renames})
	importtest.Equal(t, got, "a")
	importtest.Refused(t, renames.Unused(), `no table has a column headed "Breite"`)

	_, err := NewRenames([]*restockv1.ColumnChoice{{Name: "colour", Header: "x"}}, testSchema)
	importtest.Refused(t, err, "NAME is one of")
}

func FuzzTable(f *testing.F) {
	f.Add("id;lat;count;date\n\"a\nb\";52,3;1.234;03/04/2026\nc;1;2,5;13/04/26\n")
	f.Add("sep=,\r\nid,net weight (kg)\r\n,kg\r\n007,\"1,234.5\"\r\n")
	f.Add(workbook(f, map[string][][]any{"Stops": {{"id", "lat"}, {"a", 1.5}}}, nil))
	f.Fuzz(func(t *testing.T, content string) {
		got, _, err := readAll(content, Options{})
		if err != nil && !strings.Contains(err.Error(), "in.csv") {
			t.Errorf("the error does not name the file: %v", err)
		}
		if strings.ContainsAny(got, "\x00\x1b\r\n") {
			t.Errorf("a control character came through: %q", got)
		}
	})
}
