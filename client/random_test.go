package client_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/client"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver"
)

// A driver who keeps the sums, and solves what remains as a plain route at each stop,
// must be told the same as one who has a workday, however the stops change.
func TestEachAnswerIsTheBestForWhatRemains(t *testing.T) {
	f, ctx, route := newFleet(t), t.Context(), round("crates")
	f.put(route)
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 0))
		left := []string{"a", "b", "c", "d", "e", "f"}
		random.Shuffle(len(left), func(i, j int) { left[i], left[j] = left[j], left[i] })
		spare, left := left[0], left[1:]
		day := f.openWorkday("crates", client.Options{}, client.WorkdayOptions{DayID: fmt.Sprint(seed), Stops: slices.Clone(left)})
		answer, report := must(day.Advice(ctx)), &restockv1.Report{Customer: "depot"}
		var goods, collected float64
		for {
			plain := &restockv1.Route{Id: "plain", Capacity: route.Capacity, Sites: route.Sites}
			for _, id := range append([]string{report.Customer}, left...) {
				if id != "depot" {
					plain.Customers = append(plain.Customers, route.Customers[id[0]-'a'])
				}
			}
			plain.Legs = legsAmong(route, plain.Customers)
			want := must(must(solver.Solve(ctx, plain, solver.Options{})).Policy.Decide(report))
			if got, want := fmt.Sprint(answer.Action, answer.Steps), fmt.Sprint(want.Action, want.Steps); got != want || answer.Offline {
				t.Fatalf("seed %d, %v before %v:\n got %v\nwant %v", seed, report, left, got, want)
			}
			if len(left) == 0 {
				break
			}

			switch roll := random.IntN(10); {
			case roll == 0 && len(left) > 1:
				i := random.IntN(len(left))
				answer, left = must(day.Skip(ctx, left[i])), slices.Delete(left, i, i+1)
				continue
			case roll == 1:
				answer, left = must(day.Later(ctx, left[0], "")), append(left[1:], left[0])
				continue
			case roll == 2 && spare != "":
				answer = must(day.Add(ctx, &restockv1.Customer{Id: spare}, left[0]))
				left, spare = append([]string{spare}, left...), ""
				continue
			case roll == 3 && report.GetZ() < 0:
				answer, report.Z, report.R = must(day.GoOn(ctx)), new(0.0), new(max(*report.R, 0))
				continue
			case roll == 4 && len(answer.Steps) == 2 && answer.Steps[0].Place == "depot":
				goods, collected, answer.Steps = float64(random.IntN(8)), float64(random.IntN(3)), nil
				must(day.Load(ctx, "", amounts(goods, collected)))
			}
			for _, step := range answer.Steps {
				goods, collected = step.GoodsOnDeparture, collected+step.Collect-step.Unload
			}
			x, y := float64(random.IntN(8)), float64(random.IntN(5))
			if random.IntN(8) == 0 {
				x, y, answer = 0, 0, must(day.Closed(ctx, left[0]))
			} else {
				answer = must(day.Serve(ctx, left[0], amounts(x, y)))
			}
			z, r := goods-x, route.Capacity-goods-collected+min(goods, x)-y
			goods, collected = max(z, 0), collected+y+min(r, 0)
			report, left = &restockv1.Report{Customer: left[0], Z: &z, R: &r}, left[1:]
		}
		day.Close()
	}
}

func legsAmong(route *restockv1.Route, customers []*restockv1.Customer) *restockv1.Legs {
	all, legs := route.Legs, &restockv1.Legs{Places: []string{"depot"}}
	for _, customer := range customers {
		legs.Places = append(legs.Places, customer.Id)
	}
	for _, from := range legs.Places {
		for _, to := range legs.Places {
			legs.Costs = append(legs.Costs, all.Costs[slices.Index(all.Places, from)*len(all.Places)+slices.Index(all.Places, to)])
		}
	}
	return legs
}

// Whatever a driver does, with or without a link, the advice can be followed, undo
// and a crash lose nothing, and the server comes to have the same day.
func TestAnyDayCanBeDriven(t *testing.T) {
	for _, id := range []string{"crates", "bins", "dairy"} {
		t.Run(id, func(t *testing.T) {
			f, route := newFleet(t), round(id)
			f.put(route)
			for seed := range uint64(6) {
				driveAtRandom(t, f, route, seed)
			}
		})
	}
}

func driveAtRandom(t *testing.T, f *fleet, route *restockv1.Route, seed uint64) {
	ctx, random := t.Context(), rand.New(rand.NewPCG(seed, 1))
	options, dayID := client.Options{PolicyDir: t.TempDir()}, fmt.Sprint(seed)
	var opened []*client.Workday
	open := func() *client.Workday {
		opened = append(opened, f.openWorkday(route.Id, options, client.WorkdayOptions{DayID: dayID}))
		return opened[len(opened)-1]
	}
	defer func() {
		for _, day := range opened {
			day.Close()
		}
	}()
	day, outageAt := open(), random.IntN(20)
	answer, story := must(day.Advice(ctx)), ""
	for turn := 0; len(answer.Steps) > 0; turn++ {
		if turn == outageAt {
			f.link.set(cut)
		}
		name, act := randomAction(t, random, route, day, answer)
		story += name + "; "
		before := day.State()
		next, err := act()
		switch {
		case err != nil && client.Reason(err) != "INVALID_REPORT":
			t.Fatalf("seed %d: %s%v", seed, story, err)
		case err != nil:
			continue
		case random.IntN(6) == 0 && day.State().EventCount > before.EventCount:
			story += "undo; "
			next = must(day.Undo(ctx))
			if after := day.State(); fmt.Sprint(next.Steps, after.Remaining, after.OnBoard) != fmt.Sprint(answer.Steps, before.Remaining, before.OnBoard) {
				t.Fatalf("seed %d: %s\nbefore: %v\n after: %v", seed, story, before, after)
			}
		case random.IntN(8) == 0: // a crash, since the old workday is not closed
			story += "crash; "
			day = open()
			if resumed := must(day.Advice(ctx)); fmt.Sprint(resumed.Steps) != fmt.Sprint(next.Steps) {
				t.Fatalf("seed %d: %s\nbefore: %v\n after: %v", seed, story, next, resumed)
			}
		}
		answer = next
		if fault := checkFeasible(route, day.State(), answer.Steps); fault != "" {
			t.Fatalf("seed %d: %s%s\nadvice: %v\n state: %v", seed, story, fault, answer.Steps, day.State())
		}
	}

	f.link.set(up)
	want := day.State()
	day = open()
	must(0, day.Flush(ctx))
	got := f.recorded(route.Id, dayID).Day
	if got.LastHeardTime = nil; !proto.Equal(got, want) {
		t.Errorf("seed %d: the server has %v\nwant %v", seed, got, want)
	}
}

func randomAction(t *testing.T, random *rand.Rand, route *restockv1.Route, day *client.Workday, last client.Answer) (string, func() (client.Answer, error)) {
	ctx, customer, site := t.Context(), route.Customers[random.IntN(len(route.Customers))].Id, route.Sites[random.IntN(len(route.Sites))].Id
	some := func(most int) *restockv1.Amounts {
		draw := func(most int) float64 { return float64(random.IntN(2*most)) / 2 }
		if len(route.Compartments) == 0 {
			return amounts(draw(most), draw(most))
		}
		return &restockv1.Amounts{
			Deliveries: map[string]float64{"milk": draw(most), "cream": draw(2), "bread": draw(most)}, Pickups: map[string]float64{"bread": draw(most)},
		}
	}
	switch random.IntN(16) {
	case 0:
		return "skip " + customer, func() (client.Answer, error) { return day.Skip(ctx, customer) }
	case 1:
		return "later " + customer, func() (client.Answer, error) { return day.Later(ctx, customer, "") }
	case 2:
		return "closed " + customer, func() (client.Answer, error) { return day.Closed(ctx, customer) }
	case 3, 4:
		return "at " + site, func() (client.Answer, error) { return day.AtSite(ctx, site) }
	case 5:
		load := some(5)
		return fmt.Sprint("load ", load), func() (client.Answer, error) { return day.Load(ctx, "depot", load) }
	case 6:
		return "go on", func() (client.Answer, error) { return day.GoOn(ctx) }
	case 7:
		added := &restockv1.Customer{Id: "new", Location: &restockv1.Location{Lat: 52.01, Lon: 13.01}}
		return "add", func() (client.Answer, error) { return day.Add(ctx, added, "") }
	case 8, 9, 10:
		return "done", func() (client.Answer, error) { return day.Done(ctx) }
	}
	if last.Final {
		return "end", func() (client.Answer, error) { return day.End(ctx) }
	}
	wanted := some(4 + 10*random.IntN(2))
	return fmt.Sprint("serve ", last.NextCustomer, " ", wanted), func() (client.Answer, error) { return day.Serve(ctx, last.NextCustomer, wanted) }
}

// checkFeasible follows the steps by their totals, and says what no driver could do.
func checkFeasible(route *restockv1.Route, day *restockv1.Day, steps []*restockv1.Step) string {
	const dust = 1e-9
	capacity, goods, collected := route.Capacity, day.OnBoard.GetDelivery(), day.OnBoard.GetPickup()
	for _, compartment := range route.Compartments {
		capacity, collected = capacity+compartment.Capacity, collected+day.OnBoard.GetPickups()[compartment.Id]
	}
	for _, amount := range day.OnBoard.GetDeliveries() {
		goods += amount
	}
	hasTip := len(route.Sites) > 1
	for i, step := range steps {
		last, atCustomer := i == len(steps)-1, step.Kind == restockv1.StepKind_STEP_KIND_RETURN || step.Kind == restockv1.StepKind_STEP_KIND_VISIT
		collected += step.Collect - step.Unload
		switch keepsGoods := atCustomer || step.Place == "tip"; {
		case keepsGoods && (step.GoodsOnDeparture > goods-step.Deliver+dust || atCustomer && step.GoodsOnDeparture < goods-step.Deliver-dust):
			return fmt.Sprintf("step %d has other goods than the %v on board", i, goods)
		case collected < -dust || step.GoodsOnDeparture+collected > capacity+dust:
			return fmt.Sprintf("step %d leaves with %v collected", i, collected)
		case hasTip && step.Place == "depot" && step.Unload > 0:
			return "the depot takes no waste"
		case last && len(day.Remaining) > 0 && (step.Kind != restockv1.StepKind_STEP_KIND_VISIT || step.Place != day.Remaining[0]):
			return "the steps do not end at the next stop"
		case last && len(day.Remaining) == 0 && step.Kind != restockv1.StepKind_STEP_KIND_END:
			return "the steps do not end the day"
		}
		goods = step.GoodsOnDeparture
	}
	return ""
}
