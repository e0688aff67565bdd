package vroom

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/restockd/restock/importer/internal/legs"
	"github.com/restockd/restock/importer/internal/table"
	"github.com/restockd/restock/importer/internal/tour"
)

// trip is one route of the solution.
type trip struct {
	vehicle       *vehicle
	vehicleOrigin string
	origin        string
	depot, end    *legs.Place // end is nil unless it differs from the depot
	// hub is where all shipments start or end, if there is such a place.
	hub *legs.Place
	// calls are the places along the route, its start and end included if it has them.
	calls []call
}

type call struct {
	*legs.Place
	step step
	task *task // nil at the start, the end and the hub
}

func (p *plan) trip(r route, number int) (*trip, error) {
	origin := fmt.Sprintf("%s: routes[%d]", p.solutionPath, number)
	i, known := p.vehicles[r.Vehicle]
	if !known {
		return nil, fmt.Errorf("%s: %s has no vehicle %s; is this its solution?", origin, p.inputPath, r.Vehicle)
	}
	t := &trip{vehicle: &p.Vehicles[i], vehicleOrigin: fmt.Sprintf("%s: vehicles[%d]", p.inputPath, i), origin: origin}
	if err := p.setEnds(t); err != nil {
		return nil, err
	}
	for k, s := range r.Steps {
		c, err := p.call(t, s)
		if err != nil {
			return nil, fmt.Errorf("%s.steps[%d]: %w", origin, k, err)
		}
		if c.Place != nil {
			t.calls = append(t.calls, c)
		}
	}
	for _, violation := range r.Violations {
		p.report.Warnf("%s: VROOM reports that the route breaks a constraint: %s", origin, violation.Cause)
	}
	return t, nil
}

func (p *plan) setEnds(t *trip) error {
	v := t.vehicle
	start, err := p.place(tour.DepotID, "", t.vehicleOrigin+".start", v.Start, v.StartIndex)
	if err != nil {
		return err
	}
	end, err := p.place("end", "", t.vehicleOrigin+".end", v.End, v.EndIndex)
	switch {
	case err != nil:
		return err
	case start == nil && end == nil:
		return fmt.Errorf("%s: the vehicle has neither a start nor an end to serve as the depot", t.vehicleOrigin)
	case start == nil:
		start, end.ID = end, tour.DepotID
		p.report.Warnf("%s: vehicle %s has no start, so its end is the depot, and the leg from there to the first stop was added", t.vehicleOrigin, v.ID)
	case end == nil:
		p.report.Warnf("%s: vehicle %s has no end, so the leg back to its start was added", t.vehicleOrigin, v.ID)
	case !p.samePlace(start, end):
		t.end = end
		p.report.Warnf("%s: vehicle %s ends elsewhere than it starts. Its start is the depot, and the last leg goes to the site %q; "+
			"the driver's steps then name the depot once more, at no cost", t.vehicleOrigin, v.ID, end.ID)
	}
	t.depot = start
	return nil
}

// call returns where a step is. A break is nowhere.
func (p *plan) call(t *trip, s step) (call, error) {
	switch s.Type {
	case "start":
		if len(t.vehicle.Start) == 0 && t.vehicle.StartIndex == nil {
			return call{}, nil // the step only announces the first stop
		}
		return call{Place: t.depot, step: s}, nil
	case "end":
		if len(t.vehicle.End) == 0 && t.vehicle.EndIndex == nil {
			return call{}, nil // the step only repeats the last stop
		}
		return call{Place: cmp.Or(t.end, t.depot), step: s}, nil
	case "break":
		return call{}, nil
	case "job", "pickup", "delivery":
	default:
		return call{}, fmt.Errorf("a step of the type %.40q is not known", s.Type)
	}
	number := cmp.Or(s.ID, s.Job)
	task := p.tasks[taskKey{s.Type, number}]
	switch {
	case task == nil:
		return call{}, fmt.Errorf("%s has no %s %s; is this its solution?", p.inputPath, s.Type, number)
	case s.moved(task):
		return call{}, fmt.Errorf("%s %s is not where %s puts it; is this its solution?", s.Type, number, task.origin)
	case p.places[task] != nil:
		return call{}, fmt.Errorf("%s %s is served twice", s.Type, number)
	}
	place, err := p.place(strings.TrimPrefix(s.Type+"-"+number.String(), "job-"), label(task.Description), task.origin, task.Location, task.LocationIndex)
	if place == nil {
		return call{}, cmp.Or(err, fmt.Errorf("%s has no location or location_index", task.origin))
	}
	p.places[task] = place
	return call{Place: place, step: s, task: task}, nil
}

// label makes a name of a description, which may be of any length.
func label(description string) string {
	const longest = 250
	name := table.Clean(description)
	if len(name) > longest {
		name = strings.ToValidUTF8(name[:longest], "") + "…"
	}
	return name
}
