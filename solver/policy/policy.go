// Package policy holds a solved route as threshold tables and answers drivers'
// reports from them. It does no solving, so an app can import it.
//
// Read a policy with [Decode] and ask it with [Policy.Decide]. The server, the
// client and the simulator all answer through that one method, which is why
// online and offline answers are identical.
package policy

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"unsafe"

	"google.golang.org/protobuf/proto"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Depot is the id of the place where a day starts and ends. Reporting it as the
// customer asks for the first load.
const Depot = "depot"

// maxLevels keeps the tolerance around zero well below one level.
const maxLevels = 250_000

// Policy is one solved route. It is immutable and safe for concurrent use.
type Policy struct {
	// file is all but the stops, which a server holds so many of that they have a smaller form.
	file  *restockv1.PolicyFile
	stops []stop
	// byID has the stops' positions in order of id, in a tenth of a map's memory.
	byID  []int32
	sites map[string]*restockv1.Site
	// vehicle is nil for a route without compartments.
	vehicle *vehicle
	// format is that of the file that the policy was read from, or 0.
	format int

	id       lazy[string]
	unpacked lazy[*restockv1.PolicyFile]
}

type lazy[T any] struct {
	once  sync.Once
	value T
}

func (l *lazy[T]) get(compute func() T) T {
	l.once.Do(func() { l.value = compute() })
	return l.value
}

// New checks the tables, which may be bands or curves, and wraps them. The caller
// must not change them afterwards.
func New(file *restockv1.PolicyFile) (*Policy, error) {
	if err := checkHeader(file); err != nil {
		return nil, err
	}
	p := &Policy{file: withStops(file, nil), stops: make([]stop, len(file.Stops)), byID: make([]int32, len(file.Stops))}
	if len(file.Compartments) > 0 || file.Products != nil {
		var err error
		if p.vehicle, err = newVehicle(file); err != nil {
			return nil, err
		}
	}
	packer := newPacker(file)
	for i, stop := range file.Stops {
		if stop.GetId() == "" || stop.GetId() == Depot {
			return nil, fmt.Errorf("stops[%d]: the id %q is empty or reserved", i, stop.GetId())
		}
		if err := packer.pack(&p.stops[i], stop); err != nil {
			return nil, fmt.Errorf("stops[%d]: %w", i, err)
		}
		p.byID[i] = int32(i)
	}
	slices.SortFunc(p.byID, func(a, b int32) int { return strings.Compare(p.stops[a].id, p.stops[b].id) })
	for i, position := range p.byID[1:] {
		if id := p.stops[position].id; id == p.stops[p.byID[i]].id {
			return nil, fmt.Errorf("stops[%d]: the id %q is repeated", max(position, p.byID[i]), id)
		}
	}
	p.sites = make(map[string]*restockv1.Site, len(file.Sites))
	for _, site := range file.Sites {
		p.sites[site.GetId()] = site
	}
	return p, nil
}

// File returns the route's labels, stops and tables, with proceed and one_trip as
// bands. The caller must not change them. The policy keeps the bands from then on, at
// many times its own size; where tables are not needed, use [Policy.Outline].
func (p *Policy) File() *restockv1.PolicyFile {
	return p.unpacked.get(func() *restockv1.PolicyFile { return p.message(asBands) })
}

// Outline returns what [Policy.File] does, without the stops' tables. Each call
// builds it anew, of parts that the caller must not change.
func (p *Policy) Outline() *restockv1.PolicyFile { return p.message(withoutTables) }

// Position returns a customer's place in the visiting order, 0 first.
func (p *Policy) Position(customer string) (position int, ok bool) {
	i, ok := slices.BinarySearchFunc(p.byID, customer, func(at int32, id string) int { return strings.Compare(p.stops[at].id, id) })
	if !ok {
		return 0, false
	}
	return int(p.byID[i]), true
}

// Bytes estimates the memory that the policy holds, unless [Policy.File] was called.
func (p *Policy) Bytes() int {
	// A message is up to four times its encoded size.
	const fixed, perPosition, perByte = 500, 4, 4
	total := fixed + perByte*proto.Size(p.file) + len(p.stops)*(perPosition+int(unsafe.Sizeof(stop{})))
	for i := range p.stops {
		s := &p.stops[i]
		total += len(s.id) + len(s.name) + cap(s.tables)
		if s.location != nil {
			total += int(unsafe.Sizeof(*s.location))
		}
		if s.hasErrands() {
			total += int(unsafe.Sizeof(*s.ways)) + perByte*(proto.Size(s.unloadOnly)+proto.Size(s.loadOnly))
		}
	}
	return total
}

func checkHeader(file *restockv1.PolicyFile) error {
	switch {
	case !(file.GetCapacity() >= 1e-100 && file.GetCapacity() <= 1e100):
		return fmt.Errorf("the capacity %v is out of range", file.GetCapacity())
	case math.IsNaN(file.ExpectedCost) || math.IsInf(file.ExpectedCost, 0):
		return errors.New("the expected cost is not finite")
	case len(file.Stops) == 0:
		return errors.New("there are no stops")
	case file.Levels == 0 && len(file.Compartments) > 0:
		return nil // several products have no tables
	}
	return checkGrid(file)
}

func checkGrid(file *restockv1.PolicyFile) error {
	switch _, known := restockv1.Layout_name[int32(file.Layout)]; {
	case file.Levels == 0 || file.Levels > maxLevels:
		return fmt.Errorf("%d levels are out of range", file.Levels)
	case !known || file.Layout == restockv1.Layout_LAYOUT_UNSPECIFIED:
		return fmt.Errorf("the layout %d is unknown", file.Layout)
	case file.InitialLoad > file.Levels:
		return errors.New("the first load is above the capacity")
	}
	return nil
}

// withStops returns a copy of a file with other stops. All else is shared.
func withStops(f *restockv1.PolicyFile, stops []*restockv1.PolicyStop) *restockv1.PolicyFile {
	return &restockv1.PolicyFile{
		RouteId: f.RouteId, Name: f.Name, Unit: f.Unit, CostUnit: f.CostUnit,
		Capacity: f.Capacity, Levels: f.Levels, Layout: f.Layout,
		RoundGoodsDown: f.RoundGoodsDown, RoundSpaceDown: f.RoundSpaceDown,
		InitialLoad: f.InitialLoad, ExpectedCost: f.ExpectedCost,
		Sites: f.Sites, StartSite: f.StartSite, Stops: stops,
		Compartments: f.Compartments, Products: f.Products,
	}
}
