package history

import (
	"testing"

	"github.com/restockd/restock/importer/internal/table"
)

func TestALongLogGoesToDiskAndComesBackInOrder(t *testing.T) {
	const stops, rows = 3, heldBytes / 32 * 5 / 2
	s := newStore(stops, 2, false)
	defer s.close()
	for i := range rows {
		s.add(i%stops, &row{date: table.Date(-i), number: uint32(i), amounts: []float64{float64(i), blank}})
	}
	held := 0
	for _, b := range s.held {
		held += len(b)
	}
	if held > heldBytes {
		t.Errorf("%d bytes are in memory", held)
	}
	count := 0
	for stop := range stops {
		for k, r := range s.of(stop) {
			if i := k*stops + stop; int(r.number) != i || int(r.date) != -i || r.amounts[0] != float64(i) || r.amounts[1] != blank {
				t.Fatalf("row %d came back as %v", i, r)
			}
			count++
		}
	}
	if count != rows {
		t.Errorf("%d of %d rows came back", count, rows)
	}
}
