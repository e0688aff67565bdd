package history

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/restockd/restock/importer/internal/table"
)

const (
	// heldBytes is how much of the rows stays in memory.
	heldBytes = 8 << 20
	// maxBytesInMemory limits the rows of logs that are in memory themselves, and touch no disk.
	maxBytesInMemory = 64 << 20
)

// row is what one row of a log says of one stop.
type row struct {
	date          table.Date // 0 in a log that has none
	group, number uint32
	digest        uint32
	amounts       []float64 // by slot
}

// store sorts rows by stop. The rows of one visit may stand anywhere in the logs, so all are
// kept, and those of a long log go to a temporary file.
type store struct {
	width                int
	held                 [][]byte // by stop
	size                 int
	inMemory, diskFailed bool
	file                 *os.File
	spilled              [][]extent // by stop
	end                  int64
	err                  error

	sum, positives float64

	// These are used again for each stop.
	bytes   []byte
	rows    []row
	amounts []float64
}

type extent struct {
	at     int64
	length int
}

func newStore(stops, width int, inMemory bool) *store {
	return &store{width: width, held: make([][]byte, stops), spilled: make([][]extent, stops), inMemory: inMemory}
}

func (s *store) rowSize() int { return 16 + 8*s.width }

func (s *store) add(stop int, r *row) {
	b := s.held[stop]
	for _, n := range [...]uint32{uint32(r.date), r.group, r.number, r.digest} {
		b = binary.LittleEndian.AppendUint32(b, n)
	}
	for _, x := range r.amounts {
		if b = binary.LittleEndian.AppendUint64(b, math.Float64bits(x)); x > 0 {
			s.sum, s.positives = s.sum+x, s.positives+1
		}
	}
	switch s.held[stop], s.size = b, s.size+s.rowSize(); {
	case s.inMemory && s.size > maxBytesInMemory && s.err == nil:
		s.err = fmt.Errorf("the logs have more visits than the limit of %d", maxBytesInMemory/s.rowSize())
	case !s.inMemory && !s.diskFailed && s.size > heldBytes:
		s.spill()
	}
}

// forget drops a stop's rows so far: rows that match it more closely have appeared.
func (s *store) forget(stop int) { s.held[stop], s.spilled[stop] = nil, nil }

// spill keeps the rows in memory after all, if there is no room on disk.
func (s *store) spill() {
	var err error
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "restock-import-"); err != nil {
			s.diskFailed = true
			return
		}
		_ = os.Remove(s.file.Name()) // where that works, not even a kill leaves it behind
	}
	for stop, b := range s.held {
		if len(b) == 0 {
			continue
		}
		if _, err := s.file.WriteAt(b, s.end); err != nil {
			s.diskFailed = true
			return
		}
		s.spilled[stop], s.held[stop] = append(s.spilled[stop], extent{s.end, len(b)}), nil
		s.end += int64(len(b))
		if cap(b)*len(s.held) <= 2*heldBytes { // no more than the stop's share
			s.held[stop] = b[:0]
		}
	}
	s.size = 0
}

// of returns a stop's rows in the logs' order. They are valid until the next call.
func (s *store) of(stop int) []row {
	s.bytes = s.bytes[:0]
	for _, e := range s.spilled[stop] {
		from := len(s.bytes)
		s.bytes = slices.Grow(s.bytes, e.length)[:from+e.length]
		if _, err := s.file.ReadAt(s.bytes[from:], e.at); err != nil {
			s.err = cmp.Or(s.err, fmt.Errorf("read back the log's rows: %w", err))
			return nil
		}
	}
	s.bytes = append(s.bytes, s.held[stop]...)
	count := len(s.bytes) / s.rowSize()
	s.rows, s.amounts = s.rows[:0], slices.Grow(s.amounts[:0], count*s.width)
	for b := range slices.Chunk(s.bytes, s.rowSize()) {
		word := binary.LittleEndian.Uint32
		for i := range s.width {
			s.amounts = append(s.amounts, math.Float64frombits(binary.LittleEndian.Uint64(b[16+8*i:])))
		}
		s.rows = append(s.rows, row{table.Date(word(b)), word(b[4:]), word(b[8:]), word(b[12:]), s.amounts[len(s.amounts)-s.width:]})
	}
	return s.rows
}

func (s *store) close() {
	if s.file != nil {
		_ = s.file.Close()
		_ = os.Remove(s.file.Name())
	}
	s.file, s.held, s.spilled = nil, nil, nil
}
