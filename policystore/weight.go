package policystore

import (
	"math"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

// Heap sizes, rounded up, of a value and whatever points to it. A test compares
// their sum with the heap.
const (
	entryBytes  = 512
	policyBytes = 768
	stopBytes   = 384
	siteBytes   = 224
	bandBytes   = 104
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

func decode(number uint32, file []byte) (*loaded, error) {
	decoded, err := policy.Decode(file)
	if err != nil {
		return nil, err
	}
	return &loaded{number: number, policy: decoded, file: file, bytes: allocated(cap(file)) + heapBytes(decoded.File())}, nil
}

func heapBytes(file *restockv1.PolicyFile) int64 {
	total := policyBytes + allocated(len(file.RouteId)+len(file.Name)+len(file.Unit)+len(file.CostUnit))
	for _, site := range file.Sites {
		total += siteBytes + allocated(len(site.Id)+len(site.Name))
	}
	for _, stop := range file.Stops {
		total += stopBytes + allocated(len(stop.Id)+len(stop.Name)+len(stop.DetourSite)+len(stop.RoundTripSite))
		total += tableBytes(stop.Proceed) + tableBytes(stop.OneTrip)
	}
	return total
}

func tableBytes(bands []*restockv1.Band) (total int64) {
	for _, band := range bands {
		total += bandBytes + allocated(4*cap(band.Breakpoints))
	}
	return total
}

// allocated allows for the allocator's size classes, which waste up to an eighth.
func allocated(bytes int) int64 { return int64(bytes + bytes/8) }
