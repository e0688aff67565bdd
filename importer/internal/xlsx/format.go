package xlsx

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// format is the little of a number format that changes what a cell means.
type format struct {
	date bool
	// "0000" shows 7 as 0007, and an id is what is shown.
	pattern
}

type stylesPart struct {
	Codes []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Styles []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

func (w *Workbook) readFormats(part string) error {
	if part == "" {
		return nil
	}
	var styles stylesPart
	if err := w.decode(part, &styles); err != nil {
		return err
	}
	custom := map[int]format{}
	for _, code := range styles.Codes {
		custom[code.ID] = parseFormat(code.Code)
	}
	for _, style := range styles.Styles {
		f, ok := custom[style.Format]
		if !ok {
			f.date = isBuiltInDate(style.Format)
		}
		w.formats = append(w.formats, f)
	}
	return nil
}

func isBuiltInDate(id int) bool {
	return 14 <= id && id <= 22 || 27 <= id && id <= 36 || 45 <= id && id <= 47 || 50 <= id && id <= 58
}

var literals = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)

func parseFormat(code string) format {
	const longest = 255 // as in Excel
	if len(code) > longest {
		return format{}
	}
	bare := strings.ToLower(literals.ReplaceAllString(code, ""))
	if strings.ContainsAny(bare, "ymdhs") && !strings.ContainsAny(bare, "#?") && !strings.Contains(bare, "standard") && !strings.HasPrefix(bare, "0") {
		return format{date: true}
	}
	return format{pattern: parsePattern(code)}
}

// number turns a stored number into a cell.
func (w *Workbook) number(stored string, style int) Cell {
	x, err := strconv.ParseFloat(strings.TrimSpace(stored), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return Cell{Text: stored}
	}
	var f format
	if 0 <= style && style < len(w.formats) {
		f = w.formats[style]
	}
	const year10000 = 2958466
	if f.date && 0 <= x && x < year10000 {
		return Cell{Text: w.date(x)}
	}
	// A spreadsheet shows 15 digits: its 0.1 + 0.2 is 0.3.
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 15, 64), 64)
	cell := Cell{Text: strconv.FormatFloat(x, 'f', -1, 64), Number: true}
	if len(f.zeros) == 0 {
		return cell
	}
	cell.Suffix = f.suffix()
	switch {
	case x < 0 || x != math.Trunc(x) || !f.whole:
	case f.shaped:
		cell.Shown = f.show(cell.Text)
	default:
		cell.Text = cmp.Or(f.show(cell.Text), cell.Text)
	}
	return cell
}

func (w *Workbook) date(serial float64) string {
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if w.from1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	days, part := math.Modf(serial)
	moment := epoch.AddDate(0, 0, int(days)).Add(time.Duration(math.Round(part*86400)) * time.Second)
	if days == 0 {
		return moment.Format(time.TimeOnly)
	}
	return moment.Format(time.DateOnly)
}
