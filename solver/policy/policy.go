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

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Depot is the id of the place where a day starts and ends. Reporting it as the
// customer asks for the first load.
const Depot = "depot"

// maxLevels keeps the tolerance around zero well below one level.
const maxLevels = 250_000

// Policy is one solved route. It is immutable and safe for concurrent use.
type Policy struct {
	file      *restockv1.PolicyFile
	positions map[string]int
	sites     map[string]*restockv1.Site
}

// New checks the tables and wraps them. The caller must not change them afterwards.
func New(file *restockv1.PolicyFile) (*Policy, error) {
	if err := checkHeader(file); err != nil {
		return nil, err
	}
	p := &Policy{file: file, positions: make(map[string]int, len(file.Stops))}
	for i, stop := range file.Stops {
		if _, taken := p.positions[stop.GetId()]; taken || stop.GetId() == "" || stop.GetId() == Depot {
			return nil, fmt.Errorf("stops[%d]: the id %q is empty, reserved or repeated", i, stop.GetId())
		}
		if err := p.checkStop(stop); err != nil {
			return nil, fmt.Errorf("stops[%d]: %w", i, err)
		}
		p.positions[stop.Id] = i
	}
	p.sites = make(map[string]*restockv1.Site, len(file.Sites))
	for _, site := range file.Sites {
		p.sites[site.GetId()] = site
	}
	return p, nil
}

// File returns the route's labels, stops and tables. The caller must not change them.
func (p *Policy) File() *restockv1.PolicyFile { return p.file }

// Position returns a customer's place in the visiting order, 0 first.
func (p *Policy) Position(customer string) (position int, ok bool) {
	position, ok = p.positions[customer]
	return position, ok
}

func checkHeader(file *restockv1.PolicyFile) error {
	_, knownLayout := restockv1.Layout_name[int32(file.GetLayout())]
	switch {
	case !(file.GetCapacity() >= 1e-100 && file.GetCapacity() <= 1e100):
		return fmt.Errorf("the capacity %v is out of range", file.GetCapacity())
	case file.Levels == 0 || file.Levels > maxLevels:
		return fmt.Errorf("%d levels are out of range", file.Levels)
	case !knownLayout || file.Layout == restockv1.Layout_LAYOUT_UNSPECIFIED:
		return fmt.Errorf("the layout %d is unknown", file.Layout)
	case file.InitialLoad > file.Levels:
		return errors.New("the first load is above the capacity")
	case math.IsNaN(file.ExpectedCost) || math.IsInf(file.ExpectedCost, 0):
		return errors.New("the expected cost is not finite")
	case len(file.Stops) == 0:
		return errors.New("there are no stops")
	}
	return nil
}

func (p *Policy) checkStop(stop *restockv1.PolicyStop) error {
	if stop.RestockLoad > p.file.Levels {
		return errors.New("the restock load is above the capacity")
	}
	rows := 1
	if p.file.Layout == restockv1.Layout_LAYOUT_GOODS_AND_SPACE {
		rows = int(p.file.Levels) + 1
	}
	if err := table(stop.Proceed).check(rows, p.file.Levels); err != nil {
		return fmt.Errorf("proceed: %w", err)
	}
	if err := table(stop.OneTrip).check(rows, p.file.Levels); err != nil {
		return fmt.Errorf("one_trip: %w", err)
	}
	return nil
}
