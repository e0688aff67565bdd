package vrplib

import (
	"fmt"
	"slices"
	"strings"
)

// understood lists the keywords that are read, or that change nothing in a given tour.
var understood = []string{
	"NAME", "COMMENT", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "SALESMEN", "SCALE", "DEMAND_DIMENSION",
	"EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "EDGE_WEIGHT", "NODE_COORD_TYPE", "NODE_COORD", "DISPLAY_DATA_TYPE", "DISPLAY_DATA",
	"DEMAND", "LINEHAUL", "BACKHAUL", "PICKUP_AND_DELIVERY", "DEPOT", "VEHICLES_DEPOT", "VEHICLES_RELOAD_DEPOT",
}

// meanings names what other keywords hold, and says whether a solution's cost counts it.
var meanings = map[string]struct {
	what   string
	costed bool
}{
	"TIME_WINDOW":                 {"time windows", false},
	"SERVICE_TIME":                {"service times", false},
	"RELEASE_TIME":                {"release times", false},
	"DISTANCE":                    {"a limit on a route's length", false},
	"VEHICLES_MAX_DISTANCE":       {"a limit on a route's length", false},
	"VEHICLES_MAX_DURATION":       {"a limit on a route's duration", false},
	"VEHICLES_MAX_RELOADS":        {"a limit on reloads", false},
	"VEHICLES_ALLOWED_CLIENTS":    {"limits on which vehicle serves whom", false},
	"MUTUALLY_EXCLUSIVE_GROUP":    {"groups of alternative customers", false},
	"PRIZE":                       {"prizes", true},
	"VEHICLES_FIXED_COST":         {"fixed vehicle costs", true},
	"VEHICLES_UNIT_DISTANCE_COST": {"vehicles' costs per distance", true},
}

// nameLeftOut warns of everything in the file that a route cannot hold.
func (in *instance) nameLeftOut() {
	for _, name := range in.order {
		e, bare := in.entries[name], strings.TrimSuffix(name, "_SECTION")
		meaning, known := meanings[bare]
		switch x, err := in.number(name); {
		case slices.Contains(understood, bare), err == nil && x == 0:
		case known:
			in.leftOut(e, meaning.what)
			if meaning.costed {
				in.otherCosts = meaning.what
			}
		default:
			in.report.Warnf("%s: %.60s is not known, and was left out", e.line, name)
		}
	}
	switch in.kind {
	case "OVRP":
		in.report.Warnf("%s: the routes of an OVRP end at their last customer; the way back to the depot was added", in.path)
	case "CCVRP":
		in.otherCosts = "arrival times"
	}
}

func (in *instance) leftOut(e *entry, what string) {
	in.report.Warn(fmt.Sprintf("%s: a route cannot hold %s, so that part of %s was left out", e.line, what, e.name))
}
