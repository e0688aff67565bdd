package recursion

import "github.com/restockd/restock/solver/internal/tables"

// Scalar steps, in the multiply-adds that the kernel does in the same time.
const (
	workPerDecision = 120
	workPerTileCell = 40
	workPerAtom     = 200
	// Deciding on single errands is this many times the work of deciding without.
	errandDecisions = 3
)

// Work estimates a solve's multiply-adds. It allocates nothing.
func (p Problem) Work() float64 {
	n, total := p.Grid.Levels, 0.0
	for i := range p.Route.Stops {
		stop := &p.Route.Stops[i]
		terms, deliveries, pickups := stop.Extent(p.Grid)
		total += workPerAtom * float64(stop.Delivery.Atoms()+stop.Pickup.Atoms())
		if p.Layout != tables.GoodsAndSpace {
			total += float64(n) * (deliveries + pickups + block + workPerDecision)
			continue
		}
		total += decideWork(n) + terms*termWork(n, deliveries, pickups)
		if stop.HasErrands() {
			total += errandDecisions*decideWork(n) + terms*termWork(n, deliveries, pickups)
		}
		if owed, left := reach(p.Grid, stop.Delivery), reach(p.Grid, stop.Pickup); max(owed, left) > n {
			total += float64(owed) * float64(left) * workPerDecision
			total += terms * float64(owed) * float64(n) * pickups
		}
	}
	return total
}

func decideWork(n int) float64 { return float64(n) * float64(n) / 2 * workPerDecision }

// termWork counts the two passes for laws that span so many levels.
func termWork(n int, deliveries, pickups float64) float64 {
	side := float64(n + cols)
	return side * side / 2 * (deliveries + min(pickups, side) + workPerTileCell)
}

// Bytes estimates a solve's peak memory, its policy included.
func (p Problem) Bytes() int64 {
	// A row has about three breakpoints in its two tables: 12 bytes, and 6 in the file.
	const perStop, perRow = 1000, 20
	stop := int64(perStop)
	if p.Layout == tables.GoodsAndSpace {
		stop += perRow * int64(p.Grid.Levels)
	}
	return p.bufferBytes() + stop*int64(len(p.Route.Stops))
}

func (p Problem) bufferBytes() int64 {
	var rectangle, longest int64
	for i := range p.Route.Stops {
		stop := &p.Route.Stops[i]
		owed, left := int64(reach(p.Grid, stop.Delivery)), int64(reach(p.Grid, stop.Pickup))
		rectangle, longest = max(rectangle, (owed+rows+1)*(left+4*cols)), max(longest, owed, left)
	}
	// The placer keeps ten laws, at up to ten numbers a level.
	side := int64(p.Grid.Levels + block)
	numbers := 100*(longest+block) + 4*side
	if p.Layout == tables.GoodsAndSpace {
		vehicles := longest/int64(p.Grid.Levels) + 1
		if p.Route.HasErrands() {
			numbers += side * side * 5
		}
		numbers += side*side*3/2 + rectangle + (side+longest)*(int64(p.Workers)*cols+2*vehicles)
	}
	return 8 * numbers
}
