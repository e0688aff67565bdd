package drive

import (
	"context"
	"strings"

	"github.com/restockd/restock/client"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

// action is a line of drive --amounts. Its verb is the line's first word, or serve.
type action struct {
	verb    string
	place   string
	before  string
	amounts *restockv1.Amounts
	added   *restockv1.Customer
}

const serve = "serve"

func parseAction(line string, customers, sites directory) (a action, err error) {
	verb := strings.Fields(line)[0]
	rest := strings.TrimSpace(line[len(verb):])
	customer, delivery, pickup := cutAmounts(line)
	switch {
	case line == policy.Depot || line == "undo" || line == "end" || line == "go on":
		return action{verb: line}, nil
	case isJSON(line):
		return parseVisit(line, customers)
	case customers.knows(customer) && customer != policy.Depot || rest == "": // a customer may be called "load"
	case verb == "skip" || verb == "closed":
		a.place, err = customers.find(rest)
		a.verb = verb
		return a, err
	case verb == "later" || verb == "add":
		return parsePlacing(verb, rest, customers)
	case verb == "at":
		a.place, err = sites.find(rest)
		a.verb = verb
		return a, err
	case verb == "load":
		goods, collected, _ := strings.Cut(rest, " ")
		if collected == "" {
			collected = "0"
		}
		a.amounts, err = parsePair(goods, strings.TrimSpace(collected))
		a.verb = verb
		return a, err
	}
	if customer == "" {
		return a, fault.InvalidReport.Errorf(`want "CUSTOMER DELIVERY PICKUP", "skip CUSTOMER" or another line that --help lists, not %.60q`, line)
	}
	a.verb = serve
	if a.place, err = customers.find(customer); err == nil {
		a.amounts, err = parsePair(delivery, pickup)
	}
	return a, err
}

func parsePair(delivery, pickup string) (amounts *restockv1.Amounts, err error) {
	amounts = new(restockv1.Amounts)
	if amounts.Delivery, amounts.Deliveries, err = parseAmounts("delivery", delivery); err == nil {
		amounts.Pickup, amounts.Pickups, err = parseAmounts("pickup", pickup)
	}
	return amounts, err
}

func parseVisit(line string, customers directory) (action, error) {
	visit := new(restockv1.Visit)
	if err := parseJSON(line, visit); err != nil {
		return action{}, err
	}
	if visit.Wanted == nil || visit.HandedOver != nil {
		return action{}, fault.InvalidReport.Fieldf("wanted", "is required, and what was handed over follows from it")
	}
	id, err := customers.find(visit.Customer)
	return action{verb: serve, place: id, amounts: visit.Wanted}, err
}

// parsePlacing reads "CUSTOMER" or "CUSTOMER before OTHER".
func parsePlacing(verb, words string, customers directory) (a action, err error) {
	a.verb = verb
	if at := strings.LastIndex(words, " before "); at > strings.LastIndex(words, "}") && !customers.knows(words) {
		if a.before, err = customers.find(strings.TrimSpace(words[at+len(" before "):])); err != nil {
			return a, err
		}
		words = strings.TrimSpace(words[:at])
	}
	if verb == "add" && isJSON(words) {
		a.added = new(restockv1.Customer)
		return a, parseJSON(words, a.added)
	}
	a.place, err = customers.find(words)
	a.added = &restockv1.Customer{Id: a.place}
	return a, err
}

func (a action) do(ctx context.Context, day *client.Workday) (client.Answer, error) {
	switch a.verb {
	case serve:
		return day.Serve(ctx, a.place, a.amounts)
	case "skip":
		return day.Skip(ctx, a.place)
	case "closed":
		return day.Closed(ctx, a.place)
	case "later":
		return day.Later(ctx, a.place, a.before)
	case "add":
		return day.Add(ctx, a.added, a.before)
	case "at":
		return day.AtSite(ctx, a.place)
	case "load":
		return day.Load(ctx, "", a.amounts)
	case "go on":
		return day.GoOn(ctx)
	case "undo":
		return day.Undo(ctx)
	case "end":
		return day.End(ctx)
	}
	if day.State().State == planned {
		return day.Advice(ctx)
	}
	return day.AtSite(ctx, policy.Depot)
}
