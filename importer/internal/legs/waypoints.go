package legs

import (
	"fmt"
	"math"
)

// Distances in kilometres. An engine moves each point to the nearest road.
const (
	usualSnap   = 0.5
	longestSnap = 5.0
	sameSpot    = 0.025
)

func (m *Matrix) byLocation(listed []*Place) (Cost, string, error) {
	if order := m.ordered(listed); order != nil && m.from.follows(order) && m.to.follows(order) {
		cost, _, err := m.byOrder(listed)
		return cost, "matched in the order of the stops, which its waypoints confirm", err
	}
	positions := map[*Place]position{}
	for _, place := range listed {
		positions[place] = position{m.from.locate(place), m.to.locate(place)}
	}
	return m.cost(positions, func(p *Place) string {
		_, away := m.from.nearest(p)
		if _, swapped := m.from.nearest(&Place{Location: Swapped(p.Location)}); swapped < usualSnap && away > longestSnap {
			return "at " + p.String() + ", but one is if latitude and longitude are swapped; OSRM takes longitude first"
		}
		if m.from.size != m.to.size {
			return "clearly at " + p.String() + "; " + m.shape() + ", so ask OSRM for all places as both sources and destinations"
		}
		return fmt.Sprintf("clearly at %s (the nearest waypoint is %.2f km away); %s", p, away, orderAdvice)
	}), "matched by coordinates", nil
}

// follows reports whether each waypoint is, give or take a door, the nearest to its place.
func (a axis) follows(order []*Place) bool {
	for i, place := range order {
		own := Kilometres(place.Location, a.waypoints[i].location)
		if own <= sameSpot || math.Abs(own-a.waypoints[i].snapped) <= sameSpot/10 {
			continue
		}
		if _, least := a.nearest(place); own > longestSnap+a.waypoints[i].snapped || own > least+sameSpot {
			return false
		}
	}
	return true
}

func (a axis) nearest(place *Place) (index int, away float64) {
	away = math.Inf(1)
	for i, w := range a.waypoints {
		if d := Kilometres(place.Location, w.location); d < away {
			index, away = i, d
		}
	}
	return index, away
}

// locate returns the one waypoint that can be the place, or -1.
func (a axis) locate(place *Place) int {
	index, away := a.nearest(place)
	if len(a.waypoints) == 0 || away > usualSnap+a.waypoints[index].snapped {
		return -1
	}
	for _, rival := range a.waypoints {
		if Kilometres(place.Location, rival.location) < 2*away && Kilometres(a.waypoints[index].location, rival.location) > 2*sameSpot {
			return -1
		}
	}
	return index
}
