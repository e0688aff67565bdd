package xlsx

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"testing"

	"github.com/restockd/restock/importer/internal/importtest"
)

// cellsOf reads a workbook of the 1904 date system, whose style 1 is a date.
func cellsOf(t *testing.T, sheet, texts string) ([][]Cell, error) {
	var content bytes.Buffer
	w := zip.NewWriter(&content)
	for name, text := range map[string]string{
		"xl/workbook.xml": `<workbook><workbookPr date1904="1"/><sheets><sheet name="S" id="a"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Type="x/worksheet" Target="/xl/S.xml"/>` +
			`<Relationship Id="b" Type="x/sharedStrings" Target="texts.xml"/><Relationship Id="c" Type="x/styles" Target="styles.xml"/></Relationships>`,
		"xl/styles.xml": `<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
		"xl/texts.xml":  "<sst>" + texts + "</sst>",
		"xl/s.xml":      "<worksheet><sheetData>" + sheet + "</sheetData></worksheet>",
	} {
		part, _ := w.Create(name)
		_, _ = io.WriteString(part, text)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	book, err := Open(bytes.NewReader(content.Bytes()), int64(content.Len()), MaxUnpacked)
	if err != nil {
		return nil, err
	}
	rows, err := book.Rows(book.Sheets[0])
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var all [][]Cell
	for {
		_, cells, err := rows.Next()
		if errors.Is(err, io.EOF) {
			return all, nil
		} else if err != nil {
			return nil, err
		}
		all = append(all, append([]Cell{}, cells...))
	}
}

const (
	sampleSheet = `<row><c t="s"><v>0</v></c><c r="C1" s="1"><v>44591</v></c><c t="inlineStr"><is><t>a_x000D_b</t></is></c></row>` +
		`<row><c><f>1+1</f><v>2</v></c><c t="e"><v>#N/A</v></c><c t="b"><v>1</v></c><c><v>1.5E-2</v></c><c t="str"><f>""</f><v></v></c></row>`
	sampleTexts = `<si><t>東京</t><rPh><t>トウキョウ</t></rPh></si>`
)

func TestKindsOfCell(t *testing.T) {
	got, err := cellsOf(t, sampleSheet, sampleTexts)
	if err != nil {
		t.Fatal(err)
	}
	importtest.Equal(t, got, [][]Cell{
		{{Text: "東京"}, {}, {Text: "2026-01-31"}, {Text: "a\rb"}},
		{{Text: "2", Number: true}, {Text: "#N/A"}, {Text: "TRUE"}, {Text: "0.015", Number: true}},
	})
}

func TestDamagedCells(t *testing.T) {
	_, err := cellsOf(t, `<row><c r="A1" t="s"><v>5</v></c></row>`, "")
	importtest.Refused(t, err, "row 1", "a text that is not there")
	_, err = cellsOf(t, `<row><c r="ZZZZZZ1"><v>5</v></c></row>`, "")
	importtest.Refused(t, err, "out of place")
}

func FuzzSheet(f *testing.F) {
	f.Add(sampleSheet, sampleTexts)
	f.Fuzz(func(t *testing.T, sheet, texts string) {
		rows, _ := cellsOf(t, sheet, texts)
		for _, cells := range rows {
			if len(cells) > maxColumns {
				t.Errorf("a row of %d cells", len(cells))
			}
		}
	})
}
