package policystore

import (
	"math"

	"github.com/restockd/restock/solver/policy"
)

// Heap sizes, rounded up, of what the cache adds to a policy. A test compares the sum with the heap.
const (
	entryBytes    = 416
	revisionBytes = 96
)

// headroom is what a live byte costs the process: the collector lets the heap double,
// and its own tables and part-filled pages come on top.
const headroom = 2.25

func weigh(key Key, e *entry) uint32 {
	total := entryBytes + allocated(len(key.Fleet)+len(key.Route))
	for i := range e.revisions {
		total += e.revisions[i].bytes
	}
	return uint32(min(headroom*float64(total), math.MaxUint32))
}

func (c *Cache) decode(number uint32, file []byte) (*loaded, error) {
	decoded, err := policy.Decode(file)
	if err != nil {
		return nil, err
	}
	if c.omitFiles {
		file = nil
	}
	return &loaded{number: number, policy: decoded, file: file, bytes: revisionBytes + allocated(cap(file)+decoded.Bytes())}, nil
}

// allocated allows for the allocator's size classes, which waste up to an eighth.
func allocated(bytes int) int64 { return int64(bytes + bytes/8) }
