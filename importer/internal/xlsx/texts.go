package xlsx

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

// maxTexts limits the workbook's table of texts, which is held in memory.
const maxTexts = 4_000_000

// richText is a text, whole or in runs of different fonts. Phonetic hints, which
// stand beside the runs, are not part of it.
type richText struct {
	Whole string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

// escaped is how a workbook writes a character that XML cannot hold.
var escaped = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func (t richText) String() string {
	text := t.Whole + strings.Join(t.Runs, "")
	if !strings.Contains(text, "_x") {
		return text
	}
	return escaped.ReplaceAllStringFunc(text, func(code string) string {
		r, _ := strconv.ParseUint(code[2:6], 16, 16)
		return string(rune(r))
	})
}

func (w *Workbook) readTexts(part string) error {
	if part == "" {
		return nil
	}
	r, err := w.open(part)
	if err != nil {
		return err
	}
	defer r.Close()
	for decoder := xml.NewDecoder(r); len(w.texts) <= maxTexts; {
		var text richText
		start, err := seek(decoder, "si")
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = decoder.DecodeElement(&text, &start)
		}
		if err != nil {
			return damaged(part, err)
		}
		w.texts = append(w.texts, text.String())
	}
	return fmt.Errorf("the workbook holds more than the limit of %d different texts; save the sheet as CSV", maxTexts)
}

// seek returns the next element of that name, or io.EOF at a sound end of the part.
func seek(decoder *xml.Decoder, name string) (xml.StartElement, error) {
	for {
		token, err := decoder.Token()
		if err != nil {
			return xml.StartElement{}, err
		}
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == name {
			return start, nil
		}
	}
}
