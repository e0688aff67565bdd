package sqlstore

import (
	"fmt"
	"slices"
	"strings"
	"sync"
)

// bulk is a statement with a list of VALUES, where its text has %s. PostgreSQL spends more
// on starting a statement than on one row, so there it pays to send many rows in one.
type bulk struct {
	text string
	// texts has the whole statement for each number of rows.
	texts sync.Map
}

// statements returns as few statements as the driver likes for some rows, all of one length.
// They come in few sizes, because each size is prepared on each connection.
func (b *bulk) statements(driver Driver, rows [][]any, each func(Scanner) error) (statements []Statement) {
	for size := driver.RowsAtOnce(); len(rows) > 0; size = max(size/4, 1) {
		for ; len(rows) >= size; rows = rows[size:] {
			statements = append(statements, Statement{SQL: b.forRows(size, len(rows[0])), Args: slices.Concat(rows[:size]...), Row: each})
		}
	}
	return statements
}

func (b *bulk) forRows(rows, columns int) string {
	if text, ok := b.texts.Load(rows); ok {
		return text.(string)
	}
	tuples, cells := make([]string, rows), make([]string, columns)
	for row := range tuples {
		for column := range cells {
			cells[column] = fmt.Sprint("$", row*columns+column+1)
		}
		tuples[row] = "(" + strings.Join(cells, ", ") + ")"
	}
	text := fmt.Sprintf(b.text, strings.Join(tuples, ", "))
	b.texts.Store(rows, text)
	return text
}
