package vroom

import (
	"slices"

	"github.com/restockd/restock/importer/internal/report"
)

// nameLeftOut warns of everything on the imported routes that a route cannot hold.
func (p *plan) nameLeftOut(trips []*trip, s *solution) {
	var kinds []string
	holders := map[string][]string{}
	note := func(has bool, kind, holder string) {
		if !has {
			return
		}
		if holders[kind] == nil {
			kinds = append(kinds, kind)
		}
		holders[kind] = append(holders[kind], holder)
	}
	var shipped []string
	for _, t := range trips {
		v, name := t.vehicle, "vehicle "+t.vehicle.ID.String()
		note(len(v.TimeWindow) > 0, "time windows", name)
		note(len(v.Breaks) > 0, "breaks", name)
		note(len(v.Skills) > 0, "skills", name)
		note(v.MaxTasks != nil || v.MaxTravelTime != nil || v.MaxDistance != nil, "limits on tasks, travel time or distance", name)
		note(v.Costs.Fixed != 0 || v.Costs.PerTaskHour != 0 || v.Costs.PerKM != 0 || v.Costs.PerHour != nil && *v.Costs.PerHour != 3600, "vehicle prices", name)
		for _, c := range t.calls {
			if c.task == nil {
				continue
			}
			task, name := c.task, c.step.Type+" "+c.task.ID.String()
			note(len(task.TimeWindows) > 0, "time windows", name)
			note(task.Setup+task.Service > 0 || len(task.SetupPerType)+len(task.ServicePerType) > 0, "service and setup times", name)
			note(len(task.Skills) > 0, "skills", name)
			note(task.Priority != 0, "priorities", name)
			if c.task.shipment != nil && t.hub == nil {
				shipped = append(shipped, c.ID)
			}
		}
	}
	if len(shipped) > 0 {
		p.report.Warnf("%s: a route cannot hold shipments between customers. Their stops stay on the route without amounts, "+
			"so the policy does not know the room that they take: %s", p.inputPath, report.List(shipped))
	}
	slices.Sort(kinds)
	for _, kind := range kinds {
		p.report.Warn(p.inputPath + ": a route cannot hold " + kind + "; left out: " + report.List(holders[kind]))
	}
	var unassigned []string
	for _, task := range s.Unassigned {
		unassigned = append(unassigned, task.ID.String())
	}
	if len(unassigned) > 0 {
		p.report.Warnf("%s: unassigned, and so on no route: %s", p.solutionPath, report.List(unassigned))
	}
	if lost := len(p.tasks) - len(p.places) - len(unassigned); lost > 0 {
		p.report.Warnf("%s: does not mention %s of %s", p.solutionPath, report.Count(lost, "task"), p.inputPath)
	}
}
