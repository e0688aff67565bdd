// Package xlsx streams the cells of a workbook.
//
// It exists because an import must know two things that excelize's streaming reader
// does not tell: whether a cell holds the number 1.234 or that text, and whether a
// sheet ended or broke off.
package xlsx

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/dustin/go-humanize"
)

const (
	// MaxUnpacked is the usual limit on the sum of a workbook's parts. The zip reader holds each
	// part to the size that it declares.
	MaxUnpacked = 512 << 20
	// maxIndex limits each of the parts that are decoded whole.
	maxIndex = 32 << 20
)

// Workbook is an open xlsx file.
type Workbook struct {
	Sheets []Sheet

	parts    map[string]*zip.File
	texts    []string
	formats  []format
	from1904 bool
	merged   map[string][]merge // by part
}

// Sheet names one worksheet.
type Sheet struct {
	Name   string
	Hidden bool

	part string
}

type relationships struct {
	Links []struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:"Type,attr"`
		Target string `xml:"Target,attr"`
	} `xml:"Relationship"`
}

type workbookPart struct {
	Properties struct {
		From1904 bool `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Sheets []struct {
		Name  string `xml:"name,attr"`
		State string `xml:"state,attr"`
		Link  string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
}

// Open reads a workbook's index, texts and number formats.
func Open(r io.ReaderAt, size int64, maxUnpacked uint64) (*Workbook, error) {
	archive, err := zip.NewReader(r, size)
	if err != nil {
		return nil, fmt.Errorf("the workbook is cut short or damaged: %w", err)
	}
	w := &Workbook{parts: map[string]*zip.File{}, merged: map[string][]merge{}}
	room := maxUnpacked
	for _, part := range archive.File {
		if part.UncompressedSize64 > room {
			return nil, fmt.Errorf("the workbook unpacks to more than the limit of %s; save the sheet as CSV", humanize.IBytes(maxUnpacked))
		}
		room -= part.UncompressedSize64
		w.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	if w.parts["xl/workbook.xml"] == nil {
		return nil, errors.New("a zip archive, but not an xlsx workbook; save it as xlsx or CSV")
	}
	return w, w.readIndex()
}

func (w *Workbook) readIndex() error {
	var book workbookPart
	var related relationships
	if err := errors.Join(w.decode("xl/workbook.xml", &book), w.decode("xl/_rels/workbook.xml.rels", &related)); err != nil {
		return err
	}
	w.from1904 = book.Properties.From1904

	byID, byKind := map[string]string{}, map[string]string{}
	for _, link := range related.Links {
		part, absolute := strings.CutPrefix(link.Target, "/")
		if !absolute {
			part = path.Join("xl", part)
		}
		if kind := path.Base(link.Type); kind == "worksheet" {
			byID[link.ID] = part
		} else {
			byKind[kind] = part
		}
	}
	for _, sheet := range book.Sheets {
		if part, ok := byID[sheet.Link]; ok {
			w.Sheets = append(w.Sheets, Sheet{Name: sheet.Name, Hidden: sheet.State != "" && sheet.State != "visible", part: part})
		}
	}
	return errors.Join(w.readTexts(byKind["sharedStrings"]), w.readFormats(byKind["styles"]))
}

func (w *Workbook) open(name string) (io.ReadCloser, error) {
	part := w.parts[strings.ToLower(name)]
	if part == nil {
		return nil, damaged(name, errors.New("the part is missing"))
	}
	r, err := part.Open()
	return r, damaged(name, err)
}

func (w *Workbook) decode(name string, into any) error {
	r, err := w.open(name)
	if err != nil {
		return err
	}
	defer r.Close()
	return damaged(name, xml.NewDecoder(io.LimitReader(r, maxIndex)).Decode(into))
}

func damaged(part string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("the workbook is damaged: %s: %w", part, err)
}
