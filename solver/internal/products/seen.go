package products

import "slices"

// seen finds runs of numbers in a list by their hash. It is an open-addressed table,
// because a map's look-ups weigh on a small solve.
type seen struct {
	// slots has a length that is a power of two, and is at most half full.
	slots []slot
	count int
}

// slot is empty if its end is 0.
type slot struct{ hash, end uint32 }

func (s *seen) reset() {
	clear(s.slots)
	s.count = 0
}

// intern returns the index of a run in the list, and appends it if it is new.
func (s *seen) intern(list *[]uint32, run []uint32) int {
	if 2*s.count >= len(s.slots) {
		s.grow()
	}
	hash, mask := hashOf(run), uint32(len(s.slots)-1)
	i := hash & mask
	for ; s.slots[i].end != 0; i = (i + 1) & mask {
		at := int(s.slots[i].end) - len(run)
		if s.slots[i].hash == hash && at >= 0 && slices.Equal((*list)[at:at+len(run)], run) {
			return at
		}
	}
	*list = append(*list, run...)
	s.slots[i] = slot{hash, uint32(len(*list))}
	s.count++
	return len(*list) - len(run)
}

func (s *seen) grow() {
	old := s.slots
	s.slots = make([]slot, max(2*len(old), 64))
	mask := uint32(len(s.slots) - 1)
	for _, kept := range old {
		if kept.end == 0 {
			continue
		}
		i := kept.hash & mask
		for s.slots[i].end != 0 {
			i = (i + 1) & mask
		}
		s.slots[i] = kept
	}
}

func hashOf(run []uint32) uint32 {
	hash := uint64(len(run))
	for _, number := range run {
		hash = (hash + uint64(number)) * 0x9e3779b97f4a7c15
	}
	return uint32(hash >> 32)
}
