package compat

import (
	"strings"
	"testing"
	"time"

	"github.com/restockd/restock/client"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Apps are upgraded when their drivers get round to it, which may be before the server is.
func TestTodaysClientDrivesOnAReleasedServer(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release) {
		ctx, server := t.Context(), r.program(t).serve("--routes", r.path("routes", "paper.yaml"))
		c, err := client.New(server.GRPC, client.Options{PolicyDir: t.TempDir(), AnswerTimeout: time.Minute, OpenTimeout: time.Minute})
		must(t, err)
		defer c.Close()

		day, err := c.OpenDay(ctx, "paper", 0)
		must(t, err)
		if answer, err := day.Report(ctx, "5", -2.75, 2); err != nil || answer.Offline || answer.Theta != 3.25 {
			t.Errorf("a report got %+v, %v", answer, err)
		}
		_, noCustomer := day.Report(ctx, "nobody", 1, 1)
		_, noRoute := c.OpenDay(ctx, "nothing", 0)
		if client.IsOutage(noCustomer) || client.IsOutage(noRoute) || client.Reason(noRoute) != "ROUTE_NOT_FOUND" {
			t.Errorf("its refusals came out as %v and %v", noCustomer, noRoute)
		}

		workday, err := c.OpenWorkday(ctx, "paper", client.WorkdayOptions{})
		must(t, err)
		_, err = workday.Serve(ctx, "1", &restockv1.Amounts{Delivery: 1})
		must(t, err)
		if answer, err := workday.Skip(ctx, "2"); err != nil || answer.NextCustomer != "3" {
			t.Errorf("a skip got %+v, %v", answer, err)
		}
		if err := workday.Flush(ctx); err != nil && (!strings.Contains(err.Error(), "older restock") || workday.Unsent() == 0) {
			t.Errorf("%d events wait, because of %v", workday.Unsent(), err)
		}
	})
}
