package xlsx

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
)

const maxMerges = 2_000_000

// merge is a range of cells that shows the value of its top left one.
type merge struct {
	top, bottom, left, right int
	value                    Cell
}

var mergeTag = regexp.MustCompile(`^(?:\w+:)?mergeCell\s[^>]*ref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)["']`)

// merges lists a sheet's merged ranges from the top down. They stand after the rows, so
// this takes a pass of its own, which only looks for their tag.
func (w *Workbook) merges(part string) ([]merge, error) {
	if found, ok := w.merged[part]; ok {
		return found, nil
	}
	r, err := w.open(part)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	var found []merge
	for tags := bufio.NewReaderSize(r, 64<<10); !errors.Is(err, io.EOF); {
		var tag []byte
		if tag, err = tags.ReadSlice('<'); err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, bufio.ErrBufferFull) {
			return nil, damaged(part, err)
		}
		if !bytes.Contains(tag, []byte("mergeCell")) {
			continue
		}
		if ref := mergeTag.FindStringSubmatch(string(tag)); ref != nil {
			m := merge{left: columnNumber(ref[1]), right: columnNumber(ref[3])}
			m.top, _ = strconv.Atoi(ref[2])
			m.bottom, _ = strconv.Atoi(ref[4])
			if found = append(found, m); len(found) > maxMerges {
				return nil, fmt.Errorf("more merged cells than the limit of %d", maxMerges)
			}
		}
	}
	slices.SortStableFunc(found, func(a, b merge) int { return a.top - b.top })
	w.merged[part] = found
	return found, nil
}

// unmerge repeats each merged value in the rows that it spans.
func (r *Rows) unmerge() {
	for ; len(r.ahead) > 0 && r.ahead[0].top <= r.row; r.ahead = r.ahead[1:] {
		if m := r.ahead[0]; m.top == r.row && m.left <= len(r.cells) && r.cells[m.left-1].Text != "" && len(r.open) < maxColumns {
			r.cells[m.left-1].Across = m.right - m.left
			m.value = r.cells[m.left-1]
			m.value.Repeated = true
			r.open = append(r.open, m)
		}
	}
	r.open = slices.DeleteFunc(r.open, func(m merge) bool { return m.bottom < r.row })
	for _, m := range r.open {
		if m.top < r.row {
			r.cells = append(r.cells, make([]Cell, max(0, m.left-len(r.cells)))...)
			r.cells[m.left-1] = m.value
		}
	}
}
