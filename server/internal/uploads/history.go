package uploads

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/importer"
	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// upload is a request that brings logs.
type upload interface {
	GetHistory() []*restockv1.ImportFile
	GetOptions() *restockv1.ImportOptions
}

func checkCounts(request upload, field string, routes int) error {
	switch {
	case routes == 0 || routes > maxRoutes:
		return fault.InvalidRequest.Fieldf(field, "give from 1 to %d", maxRoutes)
	case len(request.GetHistory()) == 0:
		return fault.InvalidRequest.Fieldf("history", "is required")
	}
	return nil
}

// batch is routes that one pass over the logs can serve: they count amounts alike, and no two
// have a customer's id in common. Otherwise each would be warned of the others' rows.
type batch struct {
	all   *restockv1.Route
	owner map[string]int // the route of each customer
}

func (b *batch) takes(route *restockv1.Route, ids []string) bool {
	sameHold := slices.EqualFunc(b.all.Compartments, route.Compartments, func(x, y *restockv1.Compartment) bool { return proto.Equal(x, y) })
	return sameHold && b.all.Unit == route.Unit && !slices.ContainsFunc(ids, func(id string) bool { _, taken := b.owner[id]; return taken })
}

func batches(routes []*restockv1.Route) (all []*batch) {
	for i, route := range routes {
		var ids []string
		for at, c := range route.Customers {
			ids = append(ids, cmp.Or(c.GetId(), strconv.Itoa(at+1)))
		}
		k := slices.IndexFunc(all, func(b *batch) bool { return b.takes(route, ids) })
		if k < 0 {
			k, all = len(all), append(all, &batch{&restockv1.Route{Id: route.Id, Unit: route.Unit, Compartments: route.Compartments}, map[string]int{}})
		} else {
			all[k].all.Id = "" // a visit is its stop's, whatever route the log names
		}
		b := all[k]
		b.all.Capacity = max(b.all.Capacity, route.Capacity)
		for at, c := range route.Customers {
			c = proto.CloneOf(c)
			c.Id, b.owner[ids[at]], b.all.Customers = ids[at], i, append(b.all.Customers, c)
		}
	}
	return all
}

// readDays returns each route's days. They are nil if the report has an error.
func (s *Service) readDays(ctx context.Context, request upload, routes []*restockv1.Route) ([][]*restockv1.Day, *restockv1.ImportReport, error) {
	// The page sends the choices for its sheet of stops too.
	opts := proto.CloneOf(cmp.Or(request.GetOptions(), &restockv1.ImportOptions{}))
	opts.Columns = slices.DeleteFunc(opts.Columns, func(c *restockv1.ColumnChoice) bool {
		return c.GetFile() != "" && !slices.ContainsFunc(request.GetHistory(), func(f *restockv1.ImportFile) bool { return f.GetName() == c.GetFile() })
	})
	byRoute, report := make([][]*restockv1.Day, len(routes)), &restockv1.ImportReport{}
	for _, b := range batches(routes) {
		var days []importer.Day
		var said *restockv1.ImportReport
		var unread error
		if err := s.options.Pool.Do(ctx, func(ctx context.Context) error {
			days, said, unread = importer.Visits(ctx, b.all, logs(request.GetHistory()), opts)
			return ctx.Err()
		}); err != nil {
			return nil, nil, err
		}
		for _, r := range said.Remarks {
			if !slices.ContainsFunc(report.Remarks, func(other *restockv1.ImportRemark) bool { return other.Line == r.Line }) {
				report.Remarks = append(report.Remarks, r)
			}
		}
		if report.Tables = said.Tables; unread != nil {
			return nil, report, nil
		}
		for _, day := range days {
			if daylog.CheckDate("", day.Date) != nil {
				remark(report, failure, "the history only numbers its days, and this needs the date of each visit")
				return nil, report, nil
			}
			for _, visit := range day.Visits {
				own := &byRoute[b.owner[visit.Customer]]
				if len(*own) == 0 || (*own)[len(*own)-1].Date != day.Date {
					*own = append(*own, &restockv1.Day{Date: day.Date})
				}
				last := (*own)[len(*own)-1]
				last.Visits = append(last.Visits, visit)
			}
		}
	}
	for i, days := range byRoute {
		if days == nil {
			remark(report, warning, "the history has no visit of route %q", routes[i].Id)
		}
	}
	return byRoute, report, nil
}
