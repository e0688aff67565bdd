package table

import (
	"archive/zip"
	"bytes"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/restockd/restock/importer/internal/importtest"
	"github.com/restockd/restock/importer/internal/xlsx"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// workbook is written by excelize, which shares no code with our reader.
func workbook(t testing.TB, sheets map[string][][]any, edit func(*excelize.File)) string {
	book := excelize.NewFile()
	defer book.Close()
	for _, name := range slices.Sorted(maps.Keys(sheets)) {
		_, err := book.NewSheet(name)
		must(t, err)
		for i, row := range sheets[name] {
			corner, _ := excelize.CoordinatesToCellName(2, i+3)
			must(t, book.SetSheetRow(name, corner, &row))
		}
	}
	if edit != nil {
		edit(book)
	}
	content, err := book.WriteToBuffer()
	must(t, err)
	return content.String()
}

func style(t testing.TB, book *excelize.File, cell, code string) {
	id, err := book.NewStyle(&excelize.Style{CustomNumFmt: &code})
	must(t, err)
	must(t, book.SetCellStyle("Stops", cell, cell, id))
}

func TestCellsKeepWhatTheyMean(t *testing.T) {
	tenth := 0.1
	content := workbook(t, map[string][][]any{"Stops": {
		{"id", "net_weight", "count", "date"},
		{7, 1.234, "1.234", time.Date(2026, 4, 3, 18, 0, 0, 0, time.UTC)},
		{"b", tenth + 0.2, "2,5", "13/04/2026"},
	}}, func(book *excelize.File) {
		style(t, book, "B4", "000")
		style(t, book, "C4", `0.0 "days"`)
		must(t, book.SetCellRichText("Stops", "B5", []excelize.RichTextRun{{Text: "Caf", Font: &excelize.Font{Bold: true}}, {Text: "é"}}))
		must(t, book.SetRowVisible("Stops", 5, false))
	})
	got, out, err := readAll(content, Options{})
	must(t, err)
	importtest.Equal(t, got, "007 1.234 1234 2026-04-03; Café 0.3 2.5 2026-04-13")
	importtest.Said(t, out.Warnings(), "hidden or filtered rows")
}

func TestCellsThatAreNoNumbers(t *testing.T) {
	sheets := map[string][][]any{"Stops": {{"id", "count"}, {"a", 1}, {"b", 46143}}}
	_, _, err := readAll(workbook(t, sheets, func(book *excelize.File) { style(t, book, "C5", "dd.mmm") }), Options{})
	importtest.Refused(t, err, `sheet "Stops": row 5, column C (count): "2026-05-01" is not a number`)

	sheets["Stops"][2][1] = nil
	uncalculated := workbook(t, sheets, func(book *excelize.File) { must(t, book.SetCellFormula("Stops", "C5", "C4*2")) })
	_, _, err = readAll(uncalculated, Options{})
	importtest.Refused(t, err, `row 5, column C (count): "=C4*2" is not a number`)
}

func TestTheSheetIsFoundOrAskedFor(t *testing.T) {
	sheets := map[string][][]any{"About": {{"Made on Monday"}}, "Log": {{"id", "count"}, {"x", 1}}, "North": {{"id", "lat"}, {"n", 1}}}
	got, _, _ := readAll(workbook(t, sheets, nil), Options{})
	importtest.Equal(t, got, "n 1")

	sheets["South"] = [][]any{{"id", "lat"}, {"s", 2}}
	content := workbook(t, sheets, nil)
	_, _, err := readAll(content, Options{SheetFlag: "--sheet"})
	importtest.Refused(t, err, `"North", "South"; choose one with --sheet`)
	got, _, _ = readAll(content, Options{Sheet: "south"})
	importtest.Equal(t, got, "s 2")
	_, _, err = readAll(content, Options{Sheet: "East", SheetFlag: "--sheet"})
	importtest.Refused(t, err, "--sheet must name one of them")
}

func TestASheetThatBreaksOffIsRefused(t *testing.T) {
	content := workbook(t, map[string][][]any{"Stops": {{"id", "lat"}, {"a", 1}, {"b", 2}}}, nil)
	archive, err := zip.NewReader(strings.NewReader(content), int64(len(content)))
	must(t, err)
	var cut bytes.Buffer
	w := zip.NewWriter(&cut)
	for _, part := range archive.File {
		r, err := part.Open()
		must(t, err)
		data, _ := io.ReadAll(r)
		data, _, _ = bytes.Cut(data, []byte(`<row r="5"`))
		copied, _ := w.Create(part.Name)
		_, err = copied.Write(data)
		must(t, err)
	}
	must(t, w.Close())
	_, _, err = readAll(cut.String(), Options{})
	importtest.Refused(t, err, "the workbook is damaged")
	_, _, err = readAll(content[:len(content)/2], Options{})
	importtest.Refused(t, err, "cut short")
}

func TestAWorkbookPastTheLimitIsNotUnpacked(t *testing.T) {
	var content bytes.Buffer
	w := zip.NewWriter(&content)
	_, err := w.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", Method: zip.Deflate, UncompressedSize64: xlsx.MaxUnpacked + 1})
	must(t, err)
	must(t, w.Close())
	_, _, err = readAll(content.String(), Options{})
	importtest.Refused(t, err, "unpacks to more than the limit of 512 MiB")
}
